# Bind a role to this account, or put AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY in a Secret named sangam-s3.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: sangam
