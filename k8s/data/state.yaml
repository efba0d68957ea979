# Checkpoints, savepoints and the JobManagers' shared state. Every pod of the job writes to it.
# docs/deployment.md works out the size.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: mrcmon-state
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 650Gi
