apiVersion: 1
providers:
  - { name: Doorway, type: file, options: { path: /etc/grafana/dashboards } }
