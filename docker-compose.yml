# A cluster on one machine: PostgreSQL, any number of silos, and the web pages. See docs/deploy.md.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up --detach --build --scale silo=3
#   docker compose run --rm pso run python-script/problem.toml

x-pso: &pso
  build:
    context: .
    dockerfile: deploy/Dockerfile
    args:
      PACKAGES: ${PSO_PACKAGES:-python3}
  environment:
    PSO_CLUSTER: postgres://pso@postgres:5432/pso
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in a file named .env}
    PSO_TOKEN:
  depends_on:
    postgres:
      condition: service_healthy
  # Reaps the processes that objectives leave behind.
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: pso
      POSTGRES_DB: pso
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in a file named .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that first sets up the database listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, pso]
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped

  # The image's health check asks /healthz.
  silo:
    <<: *pso
    command: [silo, --slots, "${PSO_SLOTS:-2}", --store, /var/lib/pso, --http, "http://0.0.0.0:8080"]
    deploy:
      replicas: 2
    # A silo that the cluster has declared dead exits, and rejoins when it is started again.
    restart: unless-stopped
    # Time to finish the evaluations in flight. Those that are cut off are repeated elsewhere.
    stop_grace_period: ${PSO_DRAIN_TIME:-1h}

  web:
    <<: *pso
    command: [serve, --http, "http://0.0.0.0:8080"]
    ports:
      - "127.0.0.1:8080:8080"
    restart: unless-stopped

  # The command line, within the cluster's network. `up` doesn't start it.
  pso:
    <<: *pso
    profiles: [tools]
    command: [list]
    working_dir: /problems
    volumes:
      - ${PSO_PROBLEMS:-./examples}:/problems:ro
    healthcheck:
      disable: true

volumes:
  database:
