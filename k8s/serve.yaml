apiVersion: apps/v1
kind: Deployment
metadata:
  name: mrcmon-serve
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: mrcmon-serve
  template:
    metadata:
      labels:
        app.kubernetes.io/name: mrcmon-serve
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: serve
          image: mrcmon:1.1.0
          args:
            - serve
            - --config=/etc/mrcmon/mrcmon.yaml
            - --http-host=0.0.0.0
          env:
            - name: MRCMON_JAVA_OPTS
              value: -XX:MaxRAMPercentage=70 -XX:+ExitOnOutOfMemoryError
          envFrom:
            - secretRef:
                name: mrcmon-kafka
                optional: true
          ports:
            - name: http
              containerPort: 9400
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          # The default --max-volumes needs 1.5 GiB of heap with agents, and the collector needs room.
          resources:
            requests: {cpu: 250m, memory: 3Gi}
            limits: {cpu: "2", memory: 3Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: options
              mountPath: /etc/mrcmon
              readOnly: true
            # Kafka's compression libraries unpack their native code here.
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: options
          configMap:
            name: mrcmon
        - name: tmp
          emptyDir:
            sizeLimit: 64Mi
---
apiVersion: v1
kind: Service
metadata:
  name: mrcmon-serve
  labels:
    app.kubernetes.io/name: mrcmon-serve
spec:
  selector:
    app.kubernetes.io/name: mrcmon-serve
  ports:
    - name: http
      port: 9400
      targetPort: http
