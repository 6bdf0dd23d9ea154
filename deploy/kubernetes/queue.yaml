# The queue. First: kubectl create secret generic mlm-infer-queue --from-literal=password=$(openssl rand -hex 16)
apiVersion: apps/v1
kind: Deployment
metadata:
  name: mlm-infer-queue
spec:
  replicas: 1
  # Two at once would split the workers from their coordinator.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: mlm-infer-queue }
  template:
    metadata:
      labels: { app: mlm-infer-queue }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 999 }
      containers:
        - name: valkey
          image: valkey/valkey:9
          # It needs no disk: a coordinator puts back what a restart loses.
          command: [valkey-server, --save, "", --requirepass, $(PASSWORD)]
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: mlm-infer-queue, key: password }
          ports: [{ containerPort: 6379 }]
          readinessProbe:
            tcpSocket: { port: 6379 }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: mlm-infer-queue
spec:
  selector: { app: mlm-infer-queue }
  ports: [{ port: 6379 }]
