apiVersion: v2
name: sangam
description: A Sangam cluster, or one Sangam job
type: application
version: 0.2.0
appVersion: 0.2.0
kubeVersion: ">=1.27.0-0"
