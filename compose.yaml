# The service, two job workers and Redis: docker compose up --build
x-xsltkit: &xsltkit
  build: .
  # One set of rules and limits for the service and its workers. These pass through from your shell, if set.
  environment:
    XSLTKIT_REDIS: redis://redis:6379
    XSLTKIT_STYLESHEETS: /stylesheets
    XSLTKIT_ALLOW_REMOTE:
    XSLTKIT_TOKEN:
  volumes:
    - ${STYLESHEETS:-./samples}:/stylesheets:ro
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 100s
  depends_on:
    redis:
      condition: service_healthy

services:
  service:
    <<: *xsltkit
    ports:
      - 127.0.0.1:8080:8080

  worker:
    <<: *xsltkit
    command: [worker]
    healthcheck:
      disable: true
    deploy:
      replicas: 2

  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  redis:
