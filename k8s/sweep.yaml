# The results are complete when run.yaml is in --out. Delete the deployment then, and not when the
# operator says FINISHED: it follows only the first of a sweep's two jobs.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: streamfolio-sweep
spec:
  image: streamfolio:0.1.0
  flinkVersion: v2_2
  serviceAccount: streamfolio
  flinkConfiguration:
    # A sweep survives the loss of a TaskManager. With its JobManager it starts over.
    high-availability.type: NONE
    env.java.opts.taskmanager: --add-modules=jdk.incubator.vector -XX:+UseParallelGC
    taskmanager.numberOfTaskSlots: "4"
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
  jobManager:
    resource: {cpu: 1, memory: 4g}
  taskManager:
    resource: {cpu: 4, memory: 8g}
  job:
    jarURI: local:///opt/flink/usrlib/streamfolio.jar
    entryClass: io.streamfolio.cli.Main
    args:
      - sweep
      - s3://your-bucket/market/prices.csv
      - --strategy
      - r-ewrls:lambda=0.75..0.999/200,rank=1..25
      - --rebalance
      - 10,20,50
      - --cost-bps
      - "5"
      - --out
      - s3://your-bucket/streamfolio/sweeps/first
    parallelism: 16
    upgradeMode: stateless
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
          envFrom:
            - secretRef: {name: streamfolio-storage, optional: true}
