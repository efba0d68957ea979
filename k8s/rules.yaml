# Written by update-rules.sh from docker/prometheus/rules.yml, which is the file to edit.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: mrcmon
spec:
  groups:
    - name: mrcmon-volumes
      rules:
        - alert: MrcmonVolumeStale
          expr: >-
            min by (volume) (mrcmon_data_age_seconds and mrcmon_stale == 1
            and on (job, instance) mrcmon_serve_connected == 1)
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.volume }} has had no tuning message for {{ $value | humanizeDuration }}."

        - alert: MrcmonTargetMissed
          expr: max by (volume) (mrcmon_cache_miss_ratio and mrcmon_target_met == 0 and mrcmon_stale == 0)
          for: 30m
          labels:
            severity: warning
          annotations:
            summary: "{{ $labels.volume }} misses {{ $value | humanizePercentage }} of references, over its target."

        - alert: MrcmonOnCliff
          expr: max by (volume) (mrcmon_hull_gain_ratio > 0.05 and mrcmon_on_cliff == 1 and mrcmon_stale == 0)
          for: 30m
          labels:
            severity: info
          annotations:
            summary: "{{ $labels.volume }} sits on a cliff, which costs it {{ $value | humanizePercentage }} of references."

        - alert: MrcmonPredictionApart
          expr: max by (volume) (mrcmon_prediction_apart == 1 and mrcmon_stale == 0)
          for: 30m
          labels:
            severity: warning
          annotations:
            summary: "The cache of {{ $labels.volume }} does not miss as its model predicts."

        - alert: MrcmonAgentDropping
          expr: max by (volume) (increase(mrcmon_agent_dropped_requests_total[15m])) > 0
          labels:
            severity: warning
          annotations:
            summary: "The agent of {{ $labels.volume }} drops requests, so its curves are incomplete."

    - name: mrcmon-pipeline
      rules:
        - alert: MrcmonRejectsRising
          expr: sum by (kind) (rate(flink_taskmanager_job_task_operator_mrcmon_kind_rejects{job_name="mrcmon"}[5m])) > 0
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: "The job rejects {{ $value | humanize }} records a second as {{ $labels.kind }}."

        - alert: MrcmonConsumerLag
          expr: >-
            sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="mrcmon"}) > 10000
            unless deriv(sum(flink_taskmanager_job_task_operator_pendingRecords{job_name="mrcmon"})[10m:1m]) < 0
          for: 10m
          labels:
            severity: warning
          annotations:
            summary: "The job is {{ $value | humanize }} records behind, and is not catching up."

        - alert: MrcmonCheckpointsFailing
          expr: sum(increase(flink_jobmanager_job_numberOfFailedCheckpoints{job_name="mrcmon"}[15m])) > 2
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: Checkpoints keep failing, and output is only published when one completes.

        - alert: MrcmonJobDown
          expr: absent(flink_taskmanager_job_task_operator_mrcmon_events{job_name="mrcmon"})
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No TaskManager reports the job's metrics.

        - alert: MrcmonServeDown
          expr: absent(mrcmon_serve_connected == 1)
          for: 5m
          labels:
            severity: critical
          annotations:
            summary: No mrcmon server is both scraped and connected to Kafka.

        - alert: MrcmonVolumesOmitted
          expr: max(mrcmon_fleet_omitted_volumes) > 0
          for: 30m
          labels:
            severity: info
          annotations:
            summary: "{{ $value }} volumes are past --metrics-volumes, so no alert covers them."
