# GENLP_TOKEN=a-secret docker compose up --build --scale worker=4
# With results in S3: GENLP_TOKEN=a-secret GENLP_STORAGE=s3://genlp docker compose --profile s3 up --build

x-genlp: &genlp
  build: .
  init: true
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  depends_on:
    redis:
      condition: service_healthy

x-keys: &keys
  AWS_ACCESS_KEY_ID: genlp
  AWS_SECRET_ACCESS_KEY: ${GENLP_S3_SECRET:-this-server-publishes-no-port}

x-store: &store
  <<: *keys
  GENLP_REDIS: redis://redis:6379
  GENLP_STORAGE: ${GENLP_STORAGE:-}
  AWS_ENDPOINT_URL_S3: http://s3:8333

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

  # It makes the bucket when that is first written to.
  s3:
    image: chrislusf/seaweedfs:4.18
    profiles: [s3]
    restart: unless-stopped
    command: >
      server -dir=/data -s3 -master.telemetry=false -master.volumeSizeLimitMB=1024 -volume.max=0
    environment: *keys
    volumes:
      - s3:/data

  coordinator:
    <<: *genlp
    command: [coordinator]
    environment:
      <<: *store
      GENLP_TOKEN: ${GENLP_TOKEN:?set GENLP_TOKEN to a secret of your own}
    ports:
      - 127.0.0.1:7070:7070

  worker:
    <<: *genlp
    command: [worker]
    environment:
      <<: *store
      GENLP_THREADS: ${GENLP_THREADS:-1}

volumes:
  redis:
  s3:
