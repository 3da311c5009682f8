# A cluster on one machine, with a demo that joins orders with payments: docker compose up --build
# The dashboard is at http://localhost:8081. See docs/guides/deployment.md.
name: sangam

x-sangam: &sangam
  build:
    context: .
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped

x-cluster: &cluster # Whoever has the token can run code in the workers. Set your own before you publish a port beyond 127.0.0.1.
  SANGAM_TOKEN: ${SANGAM_TOKEN:-sangam-demo}
  SANGAM_READ_TOKEN: "${SANGAM_READ_TOKEN:-}"
  SANGAM_JOBMANAGER: jobmanager:6123

# The health routes answer plain HTTP with TLS on too.
x-ready: &ready
  test: [CMD, node, -e, "fetch('http://127.0.0.1:8081/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
  interval: 5s
  timeout: 5s
  retries: 3
  start_period: 60s

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CLUSTER
      KAFKA_LISTENERS: CLUSTER://:9092,CONTROLLER://localhost:9093,HOST://:9094
      KAFKA_ADVERTISED_LISTENERS: CLUSTER://kafka:9092,HOST://localhost:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: CLUSTER:PLAINTEXT,CONTROLLER:PLAINTEXT,HOST:PLAINTEXT
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    ports:
      - 127.0.0.1:9094:9094
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/9092"]
      interval: 5s
      timeout: 5s
      retries: 3
      start_period: 60s

  jobmanager:
    <<: *sangam
    command: [jobmanager, --storage, /var/lib/sangam/storage]
    environment: *cluster
    ports:
      - 127.0.0.1:6123:6123
      - 127.0.0.1:8081:8081
    volumes:
      - storage:/var/lib/sangam/storage
    healthcheck: *ready
    # Its jobs get 10 s to take a last checkpoint.
    stop_grace_period: 30s

  # For more: docker compose up --detach --scale worker=4
  worker:
    <<: *sangam
    command: [worker, --slots, "2", --http-port, "8081"]
    environment: *cluster
    deploy:
      replicas: 2
    volumes:
      - storage:/var/lib/sangam/storage
    healthcheck: *ready
    # A stopping worker's jobs get 20 s to take a checkpoint.
    stop_grace_period: 30s
    # Compose then stops the workers first, while those checkpoints can still complete.
    depends_on:
      jobmanager:
        condition: service_healthy
      kafka:
        condition: service_healthy

  # Submits the join, and feeds it.
  demo:
    <<: *sangam
    entrypoint: [sh, deploy/demo/start.sh]
    command: ["kafka:9092"]
    environment: *cluster
    volumes:
      - demo:/var/lib/sangam/data
    depends_on:
      jobmanager:
        condition: service_healthy
      kafka:
        condition: service_healthy

  # Prints what the join has committed.
  results:
    <<: *sangam
    entrypoint: [sh, deploy/demo/results.sh]
    command: ["kafka:9092"]
    depends_on:
      kafka:
        condition: service_healthy

volumes:
  kafka:
  storage:
  demo:
