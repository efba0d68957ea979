apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: mrcmon
spec:
  image: mrcmon-job:1.1.0
  flinkVersion: v2_2
  serviceAccount: mrcmon-job
  flinkConfiguration:
    high-availability.type: kubernetes
    high-availability.storageDir: file:///var/lib/mrcmon/ha
    execution.checkpointing.dir: file:///var/lib/mrcmon/checkpoints
    execution.checkpointing.savepoint-dir: file:///var/lib/mrcmon/savepoints
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    execution.checkpointing.num-retained: "3"
    execution.checkpointing.incremental: "true"
    state.backend.type: rocksdb
    restart-strategy.type: exponential-delay
    # Each upgrade adds a whole savepoint to the claim.
    kubernetes.operator.savepoint.history.max.count: "3"
    kubernetes.operator.savepoint.dispose-on-delete: "true"
    taskmanager.numberOfTaskSlots: "2"
    # Live models are on the heap, and RocksDB holds only their saved form.
    taskmanager.memory.managed.fraction: "0.15"
    web.submit.enable: "false"
    metrics.reporter.prom.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prom.port: "9249"
  jobManager:
    replicas: 2
    resource:
      cpu: 0.5
      memory: 2048m
  taskManager:
    resource:
      cpu: 2
      memory: 6144m
  job:
    jarURI: local:///opt/flink/usrlib/mrcmon-job.jar
    entryClass: io.mrcmon.job.ClusterMain
    args:
      - --config=/etc/mrcmon/mrcmon.yaml
    parallelism: 2
    upgradeMode: savepoint
  podTemplate:
    metadata:
      labels:
        app.kubernetes.io/name: mrcmon-job
    spec:
      securityContext:
        runAsNonRoot: true
        fsGroup: 9999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: flink-main-container
          ports:
            - name: metrics
              containerPort: 9249
          envFrom:
            - secretRef:
                name: mrcmon-kafka
                optional: true
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: options
              mountPath: /etc/mrcmon
              readOnly: true
            - name: state
              mountPath: /var/lib/mrcmon
      volumes:
        - name: options
          configMap:
            name: mrcmon
        - name: state
          persistentVolumeClaim:
            claimName: mrcmon-state
