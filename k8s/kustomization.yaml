# A base, to be used through an overlay: see docs/deployment.md. It holds no data, so deleting it
# loses none. The claim and the topics are in the base data/.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - job.yaml
  - job-access.yaml
  - serve.yaml
  - monitors.yaml
  - rules.yaml

# The map's name carries a hash of its content, so a changed option restarts serve, and upgrades the
# job through a savepoint.
configMapGenerator:
  - name: mrcmon
    files:
      - mrcmon.yaml

configurations:
  - flink-references.yaml

labels:
  - pairs:
      app.kubernetes.io/part-of: mrcmon
