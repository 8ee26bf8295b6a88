#!/bin/sh
# Keeps a run going in a Slurm queue until it is done, across time limits and requeues.
# The arguments are those of "sqhd run". Set SQHD if the command is not on the PATH.
#
#   sbatch coordinator.sbatch gas.conf --out gas --slurm "--time=4:00:00 -c 32" --nodes 10
#
#SBATCH --job-name=sqhd
#SBATCH --time=12:00:00
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@180

# In the background, since a shell runs no trap while it waits for a command in the foreground.
"${SQHD:-sqhd}" run --resume "$@" &
run=$!

# USR1 warns of the time limit. TERM is a cancellation, or a requeue that Slurm has begun itself.
again=
trap 'again=yes; kill -TERM $run' USR1
trap 'again=; kill -TERM $run' TERM

# A signal ends a wait early, while the run is still writing its checkpoint.
while
  wait $run
  status=$?
  kill -0 $run 2>/dev/null
do :; done

if [ -n "$again" ] && [ $status -gt 128 ]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
