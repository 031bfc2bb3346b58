groups:
  - name: doorway
    rules:
      - alert: DoorwayViolation
        # Each silo of the run reports the time, and Prometheus remembers it, so the alert outlasts them all.
        expr: time() - max by (doorway_protocol, doorway_property) (max_over_time(doorway_violation_time_seconds[1h])) < 3600
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.doorway_protocol }} has violated {{ $labels.doorway_property }} within the last hour"
      - alert: DoorwaySiloLost
        # It goes by the silo's name, so it also works where a dead silo's address is no longer scraped. A silo of that name ends it.
        expr: >
          max by (doorway_cluster, doorway_silo) (max_over_time(doorway_silo_up[15m])) == 1
          unless max by (doorway_cluster, doorway_silo) (doorway_silo_up) == 1
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.doorway_silo }} of {{ $labels.doorway_cluster }} was up within the last 15 minutes, and is not now"
      - alert: DoorwayTargetDown
        # For a silo that has never been up, or has been down for longer than the rule above remembers.
        expr: up{job="doorway"} == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "Nothing has answered at {{ $labels.instance }} for 5 minutes"
      - alert: DoorwayStall
        expr: sum by (doorway_protocol) (doorway_runs_active) > 0 unless sum by (doorway_protocol) (rate(doorway_progress_total[30s])) > 0
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.doorway_protocol }} is running, and makes no progress"
      - alert: DoorwayMonitorLag
        expr: histogram_quantile(0.99, sum by (le, doorway_protocol) (rate(doorway_monitor_lag_seconds_bucket[1m]))) > 2
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Verdicts on {{ $labels.doorway_protocol }} trail the run by more than 2 s"
