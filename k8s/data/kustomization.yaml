# What must outlive the job. Deleting these resources deletes the saved state and the topics.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - state.yaml
  - topics.yaml

labels:
  - pairs:
      app.kubernetes.io/part-of: mrcmon
