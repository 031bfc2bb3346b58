# promtool test rules alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 5s
tests:
  - interval: 5s
    input_series:
      - { series: 'doorway_runs_active{doorway_protocol="stuck"}', values: 1x40 }
      - { series: 'doorway_operations_total{doorway_protocol="stuck"}', values: 7x40 }
      - { series: 'doorway_runs_active{doorway_protocol="busy"}', values: 1x40 }
      - { series: 'doorway_operations_total{doorway_protocol="busy"}', values: 0+9x40 }
      - { series: 'doorway_violations_total{doorway_protocol="busy",doorway_property="fcfs"}', values: 0x40 }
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
