#!/bin/sh
# Usage: on_device.sh SIMULATOR COMMAND...
# Runs the command on a real GPU if there is one, and otherwise under the simulator.
simulator=$1
shift
if nvidia-smi -L 2>/dev/null | grep -q '^GPU'; then exec "$@"; fi
LD_PRELOAD=$simulator exec "$@"
