#!/usr/bin/env bash
#SBATCH --job-name=pso-silos
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --time=4:00:00

# Starts a silo on each node of a Slurm allocation, with a slot for each of its cores, and drains the silos before the wall time.
#
#   export PSO_CLUSTER=postgres://user:password@host/db
#   sbatch --nodes=4 --cpus-per-task=32 --time=8:00:00 slurm-silos.sh [DRAIN_SECONDS]
#
# DRAIN_SECONDS, 300 by default, should be more than your longest evaluation takes. PSO names the program, if it is not `pso` on PATH.
set -euo pipefail
: "${PSO_CLUSTER:?must name the database of the cluster}"
drain=${1:-300}

# GNU timeout takes 0 for no limit.
serve=0
if [[ $(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%L) =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
  left=("${BASH_REMATCH[@]}")
  serve=$((((10#${left[2]:-0} * 24 + 10#${left[4]:-0}) * 60 + 10#${left[5]}) * 60 + 10#${left[6]} - drain))
  if [ "$serve" -le 0 ]; then
    echo "error: the job's --time must be longer than the $drain s that are kept for draining." >&2
    exit 2
  fi
fi

# Each silo gets its SIGTERM from a timer of its own. A signal from Slurm would reach the objectives too.
# The folder is the node's own, and the ports are any free ones, since other jobs may share the node.
srun --ntasks="$SLURM_JOB_NUM_NODES" --ntasks-per-node=1 --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" \
  timeout --foreground --preserve-status "$serve" \
  "${PSO:-pso}" silo --slots "${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" --silo-port 0 --gateway-port 0 --store "${TMPDIR:-/tmp}/pso-$USER-$SLURM_JOB_ID"
