# kubectl create secret generic doorway-dashboard --from-literal=token=$(openssl rand -hex 16)
# kubectl port-forward service/doorway-dashboard 8080
apiVersion: apps/v1
kind: Deployment
metadata: { name: doorway-dashboard }
spec:
  # One, because a dashboard alone can steer the runs that it has started.
  replicas: 1
  selector:
    matchLabels: { app: doorway, role: dashboard }
  template:
    metadata:
      labels: { app: doorway, role: dashboard }
    spec:
      automountServiceAccountToken: false
      securityContext: { runAsNonRoot: true, runAsUser: 1654, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: dashboard
          image: doorway:latest
          imagePullPolicy: IfNotPresent
          args: [dashboard, --urls, "http://*:8080"]
          env:
            - { name: Doorway__Redis, value: "doorway-redis:6379" }
            - { name: Doorway__Protocols, value: /protocols }
            - { name: DOORWAY_TOKEN, valueFrom: { secretKeyRef: { name: doorway-dashboard, key: token } } }
          ports: [{ name: http, containerPort: 8080 }]
          readinessProbe:
            tcpSocket: { port: http }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: protocols, mountPath: /protocols, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: protocols, configMap: { name: doorway-protocols, optional: true } }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata: { name: doorway-dashboard }
spec:
  selector: { app: doorway, role: dashboard }
  ports: [{ name: http, port: 8080 }]
