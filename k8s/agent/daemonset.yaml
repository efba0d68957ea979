# The agent, on each node that has the label mrcmon.io/agent=true. It is not part of the base, since
# it needs a namespace that allows privileged pods. See docs/agent.md.
apiVersion: apps/v1
kind: DaemonSet
metadata:
  name: mrcmon-agent
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: mrcmon-agent
  template:
    metadata:
      labels:
        app.kubernetes.io/name: mrcmon-agent
    spec:
      nodeSelector:
        mrcmon.io/agent: "true"
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 120
      containers:
        - name: agent
          image: mrcmon:1.1.0
          args:
            - agent
            - --config=/etc/mrcmon/agent.yaml
            - --host-root=/host
            - --host-name=$(NODE_NAME)
          env:
            - name: NODE_NAME
              valueFrom:
                fieldRef: {fieldPath: spec.nodeName}
          envFrom:
            - secretRef:
                name: mrcmon-kafka
                optional: true
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "1", memory: 512Mi}
          securityContext:
            # Kubernetes has no narrower way to let dmsetup open /dev/mapper/control.
            privileged: true
            runAsUser: 0
            readOnlyRootFilesystem: true
          volumeMounts:
            - {name: options, mountPath: /etc/mrcmon, readOnly: true}
            - {name: tmp, mountPath: /tmp}
            - {name: dev, mountPath: /host/dev, readOnly: true}
            # --apply needs this one to be writable.
            - {name: sys, mountPath: /host/sys, readOnly: true}
            - {name: tracing, mountPath: /host/sys/kernel/tracing}
      volumes:
        - name: options
          configMap:
            name: mrcmon-agent
        - name: tmp
          emptyDir:
            sizeLimit: 64Mi
        - name: dev
          hostPath: {path: /dev, type: Directory}
        - name: sys
          hostPath: {path: /sys, type: Directory}
        - name: tracing
          hostPath: {path: /sys/kernel/tracing, type: Directory}
