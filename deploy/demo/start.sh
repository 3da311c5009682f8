#!/bin/sh
# Submits the orders join unless the cluster has it already, and then feeds it. Takes the brokers.
set -eu
node deploy/demo/create-topics.mjs "$1" orders payments
if ! sangam list --json | node -e '
  const jobs = JSON.parse(fs.readFileSync(0));
  process.exit(jobs.some((job) => job.name === "paid-orders" && job.endedAt === null) ? 0 : 1);'; then
  sangam submit examples/orders/job.ts --parallelism 2 --checkpoint-interval 2s --param "brokers=$1"
fi
# With a state directory, order numbers go on after a restart.
exec sangam run examples/orders/generate.ts --param "brokers=$1" --param rate=10 \
  --state-dir /var/lib/sangam/data/generator
