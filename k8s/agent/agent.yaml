# Options of the agent. Each device must exist on every node that runs it.
bootstrap: kafka-kafka-bootstrap:9092
device: [/dev/vg0/data]
