# The cluster's database. Leave this file out if you have a PostgreSQL server, and name that one in silo.yaml.
apiVersion: v1
kind: Service
metadata:
  name: pso-postgres
spec:
  selector:
    app.kubernetes.io/name: pso-postgres
  ports:
    - name: postgres
      port: 5432
      targetPort: postgres
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pso-postgres
spec:
  serviceName: pso-postgres
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: pso-postgres
  template:
    metadata:
      labels:
        app.kubernetes.io/name: pso-postgres
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: postgres:17
          env:
            - name: POSTGRES_USER
              value: pso
            - name: POSTGRES_DB
              value: pso
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: pso
                  key: password
            # The root of a new volume may hold lost+found, and PostgreSQL wants an empty folder.
            - name: PGDATA
              value: /var/lib/postgresql/data/pso
          ports:
            - name: postgres
              containerPort: 5432
          readinessProbe:
            exec:
              command: [pg_isready, --host, 127.0.0.1, --username, pso]
            timeoutSeconds: 5
          resources:
            requests:
              cpu: 250m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: data
              mountPath: /var/lib/postgresql/data
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 10Gi
