# A queue and its workers. DATA is the folder with the imagery, which every container sees as /data.
#   export DATA=/srv/maps MLM_INFER_QUEUE_PASSWORD=$(openssl rand -hex 16)
#   docker compose up -d --scale worker=4
#   docker compose run --rm coordinator buildings imagery -o buildings.geojson --queue redis://queue
name: mlm-infer

x-mlm-infer: &mlm-infer
  image: mlm-infer
  build: { context: .., dockerfile: deploy/Dockerfile, target: cpu }
  init: true
  user: ${RUN_AS:-1000:1000}
  environment: &password
    MLM_INFER_QUEUE_PASSWORD: ${MLM_INFER_QUEUE_PASSWORD:?choose a password for the queue}
  depends_on:
    queue: { condition: service_healthy }

x-worker: &worker
  <<: *mlm-infer
  restart: unless-stopped
  # Time to finish the blocks in hand.
  stop_grace_period: 5m
  volumes:
    - ${DATA:?name the folder with the imagery}:/data:ro
    - cache:/cache

services:
  queue:
    image: valkey/valkey:9
    restart: unless-stopped
    user: valkey
    environment: *password
    # It needs no disk: a coordinator puts back what a restart loses.
    command: [sh, -c, 'exec valkey-server --save "" --requirepass "$$MLM_INFER_QUEUE_PASSWORD"']
    healthcheck:
      test: [CMD-SHELL, 'REDISCLI_AUTH="$$MLM_INFER_QUEUE_PASSWORD" valkey-cli ping | grep -q PONG']
      interval: 5s

  worker:
    <<: *worker
    command: [worker, --queue, "redis://queue"]

  # docker compose --profile cuda up -d
  worker-cuda:
    <<: *worker
    profiles: [cuda]
    image: mlm-infer:cuda
    build: { context: .., dockerfile: deploy/Dockerfile, target: cuda }
    command: [worker, --queue, "redis://queue", --provider, cuda]
    deploy:
      resources:
        reservations:
          devices: [{ driver: nvidia, count: 1, capabilities: [gpu] }]

  coordinator:
    <<: *mlm-infer
    profiles: [run]
    volumes:
      - ${DATA:?name the folder with the imagery}:/data
      - cache:/cache

volumes:
  cache:
