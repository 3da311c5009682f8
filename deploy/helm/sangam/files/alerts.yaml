# Prometheus rules for the scrape job "sangam". The Helm chart puts each release's own in its place.
# Series are aggregated without "instance", so that an alert stays the same one when a standby takes over.
groups:
  - name: sangam
    rules:
      - alert: SangamNoLeader
        expr: |
          max by (job) (sangam_jobmanager_leader{job="sangam"}) == 0
          or absent(sangam_jobmanager_leader{job="sangam"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: No job manager leads, or none can be scraped.
          description: See the job managers' logs, and whether they can write to the storage.

      - alert: SangamNoStandby
        expr: count by (job) (sangam_jobmanager_leader{job="sangam"}) == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Only one job manager is up.
          description: If it dies, all jobs pause until it is replaced.

      - alert: SangamJobFailed
        expr: max by (job, job_name, job_id) (sangam_job_state{job="sangam", state="failed"}) == 1
        labels: { severity: critical }
        annotations:
          summary: The job {{ $labels.job_name }} has failed.
          description: Run "sangam why {{ $labels.job_id }}". Then resume, deploy or remove the job.

      # A job in a loop may run for a moment each time, which would reset a "for". So the time is summed instead.
      - alert: SangamJobNotRunning
        expr: |
          15 * sum_over_time(
            max by (job, job_name, job_id) (sangam_job_state{job="sangam", state=~"pending|restarting"})[10m:15s]
          ) >= 300
          and on (job, job_id) sangam_job_state{job="sangam", state=~"pending|running|restarting"} == 1
        labels: { severity: critical }
        annotations:
          summary: The job {{ $labels.job_name }} has been waiting or restarting for five of the last ten minutes.
          description: Run "sangam why {{ $labels.job_id }}".

      # Written with "unless", so that it also holds for a job that has never had a checkpoint.
      - alert: SangamCheckpointOld
        expr: |
          max by (job, job_name, job_id) (sangam_job_state{job="sangam", state=~"pending|running|restarting"}) == 1
          and on (job, job_id) sangam_job_state{job="sangam", state=~"pending|running|restarting"} offset 10m == 1
          unless on (job, job_id) time() - sangam_checkpoint_completed_time_seconds{job="sangam"} < 600
        labels: { severity: critical }
        annotations:
          summary: The job {{ $labels.job_name }} has completed no checkpoint for ten minutes.
          description: Its exactly-once sinks commit nothing. Run "sangam why {{ $labels.job_id }}".

      - alert: SangamCheckpointStuck
        expr: max by (job, job_name, job_id) (sangam_checkpoint_pending_seconds{job="sangam"}) > 120
        labels: { severity: warning }
        annotations:
          summary: A checkpoint of the job {{ $labels.job_name }} has been under way for over two minutes.
          description: Run "sangam why {{ $labels.job_id }}".

      - alert: SangamJobRestartsOften
        expr: |
          sum by (job, job_name, job_id) (increase(sangam_job_restarts_total{job="sangam"}[15m])) > 10
          and on (job, job_id) sangam_job_state{job="sangam", state=~"pending|running|restarting"} == 1
        labels: { severity: warning }
        annotations:
          summary: The job {{ $labels.job_name }} has restarted more than ten times in 15 minutes.
          description: Run "sangam logs {{ $labels.job_id }}".

      - alert: SangamJobWarning
        expr: |
          max by (job, job_name, job_id, code) (sangam_job_warnings{job="sangam"})
          and on (job, job_id) sangam_job_state{job="sangam", state="running"} == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The job {{ $labels.job_name }} has the warning {{ $labels.code }}.
          description: Run "sangam why {{ $labels.job_id }}".

      - alert: SangamLagGrowing
        expr: |
          sum by (job, job_name, job_id) (sangam_split_lag_records{job="sangam"}) > 1000
          and sum by (job, job_name, job_id) (deriv(sangam_split_lag_records{job="sangam"}[10m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The job {{ $labels.job_name }} is falling behind its input.
          description: Run "sangam why {{ $labels.job_id }}", which names the operator or sink that is slow.

      - alert: SangamEventTimeBehind
        expr: time() - min by (job, job_name, job_id) (sangam_input_watermark_seconds{job="sangam"}) > 600
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The event time of the job {{ $labels.job_name }} is over ten minutes behind the clock.
          description: Run "sangam why {{ $labels.job_id }}".

      - alert: SangamSlotMemoryHigh
        expr: |
          max by (job, worker, job_id) (sangam_slot_resident_memory_bytes{job="sangam"})
          / on (job, worker) group_left max by (job, worker) (sangam_worker_slot_memory_limit_bytes{job="sangam"}) > 0.9
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A slot of the job {{ $labels.job_id }} uses over 90% of its share of memory.
          description: Give the worker {{ $labels.worker }} more memory, or look for a leak in the job.
