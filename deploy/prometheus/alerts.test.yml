# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 5s
tests:
  - name: A run that stands still, beside one that has no operations and moves
    interval: 5s
    input_series:
      - { series: 'doorway_runs_active{doorway_protocol="stuck"}', values: 1x40 }
      - { series: 'doorway_progress_total{doorway_protocol="stuck"}', values: 7x40 }
      - { series: 'doorway_runs_active{doorway_protocol="busy"}', values: 1x40 }
      - { series: 'doorway_progress_total{doorway_protocol="busy"}', values: 0+9x40 }
      - { series: 'doorway_operations_total{doorway_protocol="busy"}', values: 0x40 }
      - { series: 'doorway_monitor_lag_seconds_bucket{doorway_protocol="stuck",le="1"}', values: 0x40 }
      - { series: 'doorway_monitor_lag_seconds_bucket{doorway_protocol="stuck",le="5"}', values: 0+9x40 }
      - { series: 'doorway_monitor_lag_seconds_bucket{doorway_protocol="stuck",le="+Inf"}', values: 0+9x40 }
      - { series: 'doorway_monitor_lag_seconds_bucket{doorway_protocol="busy",le="1"}', values: 0+9x40 }
      - { series: 'doorway_monitor_lag_seconds_bucket{doorway_protocol="busy",le="+Inf"}', values: 0+9x40 }
    promql_expr_test:
      - expr: count by (alertname, doorway_protocol) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - { labels: '{alertname="DoorwayStall",doorway_protocol="stuck"}', value: 1 }
          - { labels: '{alertname="DoorwayMonitorLag",doorway_protocol="stuck"}', value: 1 }
  - name: One silo finds a violation and dies for good, and another is restarted
    interval: 1m
    input_series:
      - { series: 'doorway_violation_time_seconds{doorway_protocol="p",doorway_property="fcfs"}', values: _ 50 stale }
      - { series: 'doorway_silo_up{doorway_cluster="c",doorway_silo="a",doorway_life="1"}', values: 1 1 stale }
      - { series: 'up{job="doorway",instance="a"}', values: 1 1 0x70 }
      - { series: 'doorway_silo_up{doorway_cluster="c",doorway_silo="b",doorway_life="1"}', values: 1 1 stale }
      - { series: 'doorway_silo_up{doorway_cluster="c",doorway_silo="b",doorway_life="2"}', values: _ _ _ 0 1x70 }
    promql_expr_test:
      - expr: count by (alertname, doorway_silo) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - { labels: '{alertname="DoorwayViolation"}', value: 1 }
          - { labels: '{alertname="DoorwaySiloLost",doorway_silo="a"}', value: 1 }
          - { labels: '{alertname="DoorwaySiloLost",doorway_silo="b"}', value: 1 }
      - expr: count by (alertname, doorway_silo) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - { labels: '{alertname="DoorwayViolation"}', value: 1 }
          - { labels: '{alertname="DoorwaySiloLost",doorway_silo="a"}', value: 1 }
          - { labels: '{alertname="DoorwayTargetDown"}', value: 1 }
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples:
          - { labels: '{alertname="DoorwayTargetDown"}', value: 1 }
