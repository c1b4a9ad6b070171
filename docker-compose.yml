# Kuzhal for a school. Copy .env.example to .env first; see docs/deployment.md.
name: kuzhal

x-app: &app
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  env_file: .env
  environment:
    KUZHAL_SECRET_KEY: ${KUZHAL_SECRET_KEY:?set it in .env}
    DATABASE_URL: postgres://kuzhal:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/kuzhal
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  volumes: ["data:/data"]
  depends_on:
    prepare: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-alive: &alive
  test: [CMD-SHELL, "find alive -mmin -1 | grep -q alive"]
  interval: 15s
  start_period: 2m

services:
  prepare:
    <<: *app
    command: [kuzhal, manage, prepare]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    command: [kuzhal, serve, --web-only, --host, 0.0.0.0, --port, "8000"]
    # Only this machine's proxy may connect, since its X-Forwarded headers are believed.
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 15s
      start_period: 2m

  playback:
    <<: *app
    command: [kuzhal, manage, worker, playback, --alive-file, alive]
    healthcheck: *alive

  heavy:
    <<: *app
    command: [kuzhal, manage, worker, heavy, --alive-file, alive]
    healthcheck: *alive

  scheduler:
    <<: *app
    command: [kuzhal, manage, scheduler, --alive-file, alive]
    healthcheck: *alive

  postgres:
    image: postgres:17-bookworm
    user: postgres
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    shm_size: 256mb
    environment:
      POSTGRES_USER: kuzhal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that sets up a new volume listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, kuzhal]
      interval: 5s
      start_period: 1m

  # Its messages only wake the workers, so it keeps nothing on disk.
  redis:
    image: redis:7-bookworm
    user: redis
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

volumes:
  data:
  database:
