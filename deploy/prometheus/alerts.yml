groups:
  - name: doorway
    rules:
      - alert: DoorwayViolation
        # A run can begin and fail between two scrapes, so a count may be above 0 when it is first seen.
        expr: increase(doorway_violations_total[5m]) > 0 or (doorway_violations_total > 0 unless doorway_violations_total offset 5m)
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.doorway_protocol }} violates {{ $labels.doorway_property }}"
      - alert: DoorwayStall
        expr: sum by (doorway_protocol) (doorway_runs_active) > 0 unless sum by (doorway_protocol) (rate(doorway_operations_total[30s])) > 0
        for: 30s
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.doorway_protocol }} is running, and completes no operation"
      - alert: DoorwayMonitorLag
        expr: histogram_quantile(0.99, sum by (le, doorway_protocol) (rate(doorway_monitor_lag_seconds_bucket[1m]))) > 2
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: "Verdicts on {{ $labels.doorway_protocol }} trail the run by more than 2 s"
