# The live job and what it needs: kubectl apply -k k8s
# A sweep runs once, so apply it when you want it: kubectl apply -n streamfolio -f k8s/sweep.yaml
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: streamfolio
resources:
  - service-account.yaml
  - live.yaml
  - monitoring.yaml
# The name ends in a hash of the content, so a changed portfolio is an upgrade with a savepoint.
configMapGenerator:
  - name: streamfolio-live-config
    files:
      - config/live.yaml
configurations:
  - references.yaml
