# The silos, and a service for their pages and API. The secret named pso is created by hand: see docs/deploy.md.
apiVersion: v1
kind: Service
metadata:
  name: pso
spec:
  selector:
    app.kubernetes.io/name: pso-silo
  ports:
    - name: http
      port: 8080
      targetPort: http
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: pso-silo
spec:
  replicas: 3
  selector:
    matchLabels:
      app.kubernetes.io/name: pso-silo
  template:
    metadata:
      labels:
        app.kubernetes.io/name: pso-silo
    spec:
      # Time to finish the evaluations in flight. Those that are cut off are repeated elsewhere.
      terminationGracePeriodSeconds: 3600
      # Lets the pod's first process reap the processes that objectives leave behind.
      shareProcessNamespace: true
      # Objectives run in this pod, and have no business with the Kubernetes API.
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: silo
          # Replace this with the name under which you pushed the image.
          image: orleanspso:0.3.0
          args: [silo, --slots, "2", --advertise, $(POD_IP), --store, /var/lib/pso, --http, "http://0.0.0.0:8080"]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
            - name: PSO_CLUSTER
              value: postgres://pso@pso-postgres:5432/pso
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: pso
                  key: password
            - name: PSO_TOKEN
              valueFrom:
                secretKeyRef:
                  name: pso
                  key: token
            # The names under which the pages are asked for. Add that of an ingress.
            - name: PSO_HTTP_HOSTS
              value: pso
          ports:
            - name: http
              containerPort: 8080
            - name: silo
              containerPort: 11111
            - name: gateway
              containerPort: 30000
          # After a whole cluster has died, the first silo waits for the others to be declared dead.
          startupProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 60
          readinessProbe:
            httpGet:
              path: /healthz
              port: http
            timeoutSeconds: 5
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          # One core for each slot. A CPU limit would throttle the silo along with its objectives.
          resources:
            requests:
              cpu: "2"
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: work
              mountPath: /var/lib/pso
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: work
          emptyDir: {}
        - name: tmp
          emptyDir: {}
