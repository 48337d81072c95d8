# For the Prometheus Operator. Without it, take this file out of kustomization.yaml.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: streamfolio
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: streamfolio
  # Flink labels each pod with its deployment's name.
  podTargetLabels: [app]
  podMetricsEndpoints:
    - port: metrics
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: streamfolio
spec:
  groups:
    - name: streamfolio-live
      rules:
        - alert: StreamfolioDown
          expr: absent(flink_taskmanager_job_task_operator_streamfolio_ticks{app="streamfolio-live"})
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: The live job is not running, so consumers see no new allocation.
        - alert: StreamfolioNotCommitting
          expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints{app="streamfolio-live"}[5m]) == 0
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: No checkpoint has completed for five minutes, so consumers see no new allocation.
        - alert: StreamfolioNotPublishing
          expr: flink_taskmanager_job_task_operator_streamfolio_unpublishedBytes{app="streamfolio-live"} > 0
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: Kafka does not take the allocations. The TaskManager's log says why.
        - alert: StreamfolioRestarting
          # delta would extrapolate three restarts to more than three.
          expr: >-
            flink_jobmanager_job_numRestarts{app="streamfolio-live"}
            - min_over_time(flink_jobmanager_job_numRestarts{app="streamfolio-live"}[15m]) > 3
          labels: {severity: warning}
          annotations:
            summary: The live job keeps restarting. Its exceptions in the web UI say why.
        - alert: StreamfolioUnsoundPortfolio
          expr: flink_taskmanager_job_task_operator_streamfolio_unsoundPortfolios{app="streamfolio-live"} > 0
          labels: {severity: critical}
          annotations:
            summary: A portfolio is ruined or has failed, and must not be traded. The rejected topic names it.
        - alert: StreamfolioSilentFeed
          expr: flink_taskmanager_job_task_operator_streamfolio_silentPortfolios{app="streamfolio-live"} > 0
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: A portfolio gets no prices while its market is open. The status command names it.
        - alert: StreamfolioOverdueDecision
          expr: flink_taskmanager_job_task_operator_streamfolio_overduePortfolios{app="streamfolio-live"} > 0
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: A portfolio's decision is overdue, so its last allocation has expired. The status command names it.
        - alert: StreamfolioFrozenHolding
          expr: flink_taskmanager_job_task_operator_streamfolio_frozenHoldings{app="streamfolio-live"} > 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: A holding is halted, silent or in doubt, and cannot be traded. The status command names it.
        - alert: StreamfolioBacklog
          # A closed market lags too, but leaves nothing unread.
          expr: >-
            flink_taskmanager_job_task_operator_streamfolio_lagMillis{app="streamfolio-live"} > 60000
            and flink_taskmanager_job_task_operator_streamfolio_unreadOffsets{app="streamfolio-live"} > 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The live job is more than a minute behind its ticks.
        - alert: StreamfolioRejectingTicks
          # Each restart begins a new series, which may be above 0 at its first scrape: all of that counts.
          expr: >-
            sum by (reason) (
            max_over_time(flink_taskmanager_job_task_operator_streamfolio_reason_rejections{app="streamfolio-live"}[10m])
            - max_over_time(flink_taskmanager_job_task_operator_streamfolio_reason_rejections{app="streamfolio-live"}[10m] offset 10m)
            or max_over_time(flink_taskmanager_job_task_operator_streamfolio_reason_rejections{app="streamfolio-live"}[10m])
            ) > 0
          labels: {severity: warning}
          annotations:
            summary: Ticks are being rejected as {{ $labels.reason }}. They are in the rejected topic.
