apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: streamfolio-live
spec:
  image: streamfolio:0.1.0
  flinkVersion: v2_2
  serviceAccount: streamfolio
  flinkConfiguration:
    # A standby JobManager takes over from the newest checkpoint.
    high-availability.type: kubernetes
    high-availability.storageDir: s3://your-bucket/streamfolio/live/ha
    # The operator insists on both. The job itself checkpoints to its configuration's checkpoints.dir.
    execution.checkpointing.dir: s3://your-bucket/streamfolio/live/state
    execution.checkpointing.savepoint-dir: s3://your-bucket/streamfolio/live/savepoints
    # For incremental checkpoints, which a large job chooses by itself.
    state.changelog.storage: filesystem
    state.changelog.dstl.dfs.base-path: s3://your-bucket/streamfolio/live/changes
    state.changelog.dstl.dfs.upload.timeout: 1min
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector
    taskmanager.numberOfTaskSlots: "2"
    metrics.reporter.prom.port: "9249"
    # As in flink-conf/production/config.yaml, which explains them.
    state.backend.type: hashmap
    pipeline.max-parallelism: "720"
    taskmanager.memory.managed.size: 0b
    heartbeat.interval: 2s
    heartbeat.timeout: 1min
    env.java.opts.all: --add-opens=java.base/java.util=ALL-UNNAMED --add-opens=java.base/java.lang=ALL-UNNAMED
    metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prom.filterLabelValueCharacters: "false"
    execution.checkpointing.timeout: 5min
    execution.checkpointing.tolerable-failed-checkpoints: "1"
    execution.checkpointing.num-retained: "3"
  jobManager:
    replicas: 2
    resource: {cpu: 1, memory: 2g}
  taskManager:
    resource: {cpu: 2, memory: 4g}
  job:
    jarURI: local:///opt/flink/usrlib/streamfolio.jar
    entryClass: io.streamfolio.cli.Main
    args: [live, /etc/streamfolio/live.yaml]
    parallelism: 2
    state: running
    upgradeMode: savepoint
  podTemplate:
    metadata:
      labels:
        app.kubernetes.io/name: streamfolio
    spec:
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: flink-main-container
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          ports:
            - {name: metrics, containerPort: 9249}
          env:
            - name: KAFKA_USERNAME
              valueFrom:
                secretKeyRef: {name: streamfolio-kafka, key: username}
            - name: KAFKA_PASSWORD
              valueFrom:
                secretKeyRef: {name: streamfolio-kafka, key: password}
          # AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. The S3 plugin ignores a service account's role,
          # unless fs.s3a.aws.credentials.provider is set to use it.
          envFrom:
            - secretRef: {name: streamfolio-storage, optional: true}
          volumeMounts:
            - {name: config, mountPath: /etc/streamfolio, readOnly: true}
      volumes:
        - name: config
          configMap: {name: streamfolio-live-config}
