# GENLP_TOKEN=a-secret docker compose up --build --scale worker=4

x-genlp: &genlp
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7.4-alpine
    user: redis
    restart: unless-stopped
    command: >
      redis-server --appendonly yes --appendfsync always --save ""
      --maxmemory-policy noeviction --auto-aof-rewrite-min-size 1gb --rdbcompression no
    volumes:
      - redis:/data
    healthcheck:
      test: ['CMD-SHELL', 'redis-cli ping | grep -q PONG']
      interval: 5s
      timeout: 3s
      retries: 60

  coordinator:
    <<: *genlp
    command: [coordinator]
    environment:
      GENLP_REDIS: redis://redis:6379
      GENLP_HOST: 0.0.0.0
      GENLP_TOKEN: ${GENLP_TOKEN:?set GENLP_TOKEN to a secret of your own}
    ports:
      - 127.0.0.1:7070:7070

  worker:
    <<: *genlp
    command: [worker]
    environment:
      GENLP_REDIS: redis://redis:6379
      GENLP_THREADS: ${GENLP_THREADS:-1}

volumes:
  redis:
