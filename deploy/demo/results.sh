#!/bin/sh
# Prints the rows of the orders join as they are committed. Takes the brokers.
set -eu
node deploy/demo/create-topics.mjs "$1" paid-orders
exec sangam run deploy/demo/results.ts --param "brokers=$1"
