# Workers. Set the image to where you pushed it. mlm-infer-data is your ReadWriteMany claim, with the imagery.
# For GPUs, use the cuda image, add "--provider, cuda" to the arguments and "nvidia.com/gpu: 1" to the limits.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: mlm-infer-worker
spec:
  replicas: 4
  selector:
    matchLabels: { app: mlm-infer-worker }
  template:
    metadata:
      labels: { app: mlm-infer-worker }
    spec:
      # Time to finish the blocks in hand.
      terminationGracePeriodSeconds: 300
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, runAsGroup: 1000 }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: mlm-infer-data }
      containers:
        - name: worker
          image: mlm-infer
          args: [worker, --queue, "redis://mlm-infer-queue", --threads, "4"]
          env:
            - name: MLM_INFER_QUEUE_PASSWORD
              valueFrom:
                secretKeyRef: { name: mlm-infer-queue, key: password }
          volumeMounts: [{ name: data, mountPath: /data, readOnly: true }]
          resources:
            requests: { cpu: "4", memory: 4Gi }
            limits: { memory: 4Gi }
