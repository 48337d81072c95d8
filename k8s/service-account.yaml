# A JobManager starts its own TaskManagers, and keeps the leader and its checkpoints in ConfigMaps.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: streamfolio
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: streamfolio
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    verbs: [get, list, watch, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: streamfolio
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: streamfolio
subjects:
  - kind: ServiceAccount
    name: streamfolio
