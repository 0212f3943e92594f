# docker compose up --scale agent=4
#
# The default passwords are public, so the broker is open to this machine only. Set the four variables before you
# publish its port more widely. See docs/deployment.md.

x-ddpstar: &ddpstar
  build:
    context: .
    dockerfile: infra/Dockerfile
  depends_on: [nats]
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

x-service: &service
  <<: *ddpstar
  restart: unless-stopped
  # Longer than --stop-timeout, which is 5 seconds.
  stop_grace_period: 15s
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s
    timeout: 5s
    start_period: 20s

services:
  nats:
    image: nats:2.15.3-alpine
    command: [nats-server, --config, /etc/nats/compose.conf]
    environment:
      DDPSTAR_CLIENT_PASSWORD: &client-password ${DDPSTAR_CLIENT_PASSWORD:-localClient}
      DDPSTAR_GATEWAY_PASSWORD: &gateway-password ${DDPSTAR_GATEWAY_PASSWORD:-localGateway}
      DDPSTAR_BARRIER_PASSWORD: &barrier-password ${DDPSTAR_BARRIER_PASSWORD:-localBarrier}
      DDPSTAR_AGENT_PASSWORD: &agent-password ${DDPSTAR_AGENT_PASSWORD:-localAgent}
    ports: ['127.0.0.1:4222:4222']
    volumes:
      - ./infra/nats:/etc/nats:ro
      - store:/data
    restart: unless-stopped
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8222/healthz']
      interval: 10s
      timeout: 5s

  barrier:
    <<: *service
    command: [barrier]
    environment:
      DDPSTAR_NATS: nats://nats:4222
      DDPSTAR_NATS_USER: barrier
      DDPSTAR_NATS_PASSWORD: *barrier-password
      DDPSTAR_HTTP_PORT: '9464'
      # Keep it below the free disk, so that a full store is a clear error.
      DDPSTAR_WORK_STORE: ${WORK_STORE:-28GiB}

  agent:
    <<: *service
    command: [agent]
    environment:
      DDPSTAR_NATS: nats://nats:4222
      DDPSTAR_NATS_USER: agent
      DDPSTAR_NATS_PASSWORD: *agent-password
      DDPSTAR_HTTP_PORT: '9464'
    # A replica takes its threads and its room for jobs from these.
    cpus: ${AGENT_CPUS:-1}
    mem_limit: ${AGENT_MEMORY:-2g}

  # The page and the HTTP API. Write tokens.csv, and then: docker compose --profile gateway up
  gateway:
    <<: *service
    profiles: [gateway]
    command: [serve]
    environment:
      DDPSTAR_NATS: nats://nats:4222
      DDPSTAR_NATS_USER: gateway
      DDPSTAR_NATS_PASSWORD: *gateway-password
      DDPSTAR_HTTP_PORT: '9464'
      DDPSTAR_HOST: 0.0.0.0
      DDPSTAR_PORT: '8080'
      DDPSTAR_TOKENS: /run/secrets/tokens
    secrets: [tokens]
    ports: ['127.0.0.1:8080:8080']
    # Uploads pass through /tmp, and in a tmpfs they would count as memory.
    tmpfs: []
    volumes: ['uploads:/tmp']
    mem_limit: 2g

  # Not started by `up`: docker compose run --rm client
  client:
    <<: *ddpstar
    profiles: [client]
    command: [solve, --function, carriers]
    environment:
      DDPSTAR_NATS: nats://nats:4222
      DDPSTAR_NATS_USER: client
      DDPSTAR_NATS_PASSWORD: *client-password

secrets:
  tokens:
    file: ${TOKENS_FILE:-./tokens.csv}

volumes:
  store:
  uploads:
