# docker compose -f deploy/compose.yaml up -d --build
# docker compose -f deploy/compose.yaml run --rm tool run bakery
# Only Prometheus and Grafana are published, and only on loopback.
x-silo: &silo
  # The image is built here, by silo-0. One of that name in a registry would be somebody else's.
  image: doorway
  pull_policy: never
  depends_on:
    redis: { condition: service_healthy }
  restart: unless-stopped
  # Without an init the silo would be process 1, which cannot pause itself.
  init: true
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  volumes: ["../examples:/protocols:ro"]
  environment:
    Doorway__Redis: redis:6379
    Doorway__Protocols: /protocols
    Doorway__AllowFaults: "true"
  healthcheck:
    test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/health/ready"]
    interval: 5s
    start_period: 60s

services:
  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
    volumes: ["redis:/data"]
  silo-0:
    <<: *silo
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [silo, --name, silo-0]
  silo-1:
    <<: *silo
    command: [silo, --name, silo-1]
  silo-2:
    <<: *silo
    command: [silo, --name, silo-2]
  tool:
    image: doorway
    pull_policy: never
    profiles: [tool]
    depends_on:
      silo-0: { condition: service_healthy }
      silo-1: { condition: service_healthy }
      silo-2: { condition: service_healthy }
    working_dir: /results
    volumes: ["../examples:/protocols:ro", "results:/results"]
    environment:
      Doorway__Redis: redis:6379
  prometheus:
    image: prom/prometheus:v2.53.0
    volumes: ["./prometheus:/etc/prometheus:ro"]
    ports: ["127.0.0.1:9090:9090"]
  grafana:
    image: grafana/grafana:11.1.0
    depends_on: [prometheus]
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/doorway.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/doorway.yaml:ro
      - ./grafana/doorway.json:/etc/grafana/dashboards/doorway.json:ro
    ports: ["127.0.0.1:3000:3000"]

volumes:
  redis:
  results:
