job=/tmp/pso-runs/slurm/.pso/work/6a992a37cf9e46429c0b5154979d7e5f/jobs/2-1-a57a1cfb5b393600.ca3a6107.job number=0 late= timer=

# A submission whose answer was lost may have been made twice.
mkdir "$job/started" || exit 0
cd /tmp/pso-runs/slurm/.pso/work/6a992a37cf9e46429c0b5154979d7e5f/jobs/2-1-a57a1cfb5b393600.ca3a6107 && setsid=$(command -v setsid) || exit 1

signal() { kill -s "$1" -- "-$step" 2>/dev/null; }
trap 'signal TERM; wait "$step"; exit 143' TERM
trap 'late=yes' ALRM


run() {
  program=$1
  shift
  case $program in */*) ;; *) [ -f "$program" ] && [ -x "$program" ] && program=./$program ;; esac
  number=$((number + 1))
  env -- PSO_SEED=550571579 PSO_SLOT=1 PSO_CORES=4 RUN=async PSO_EVALUATION=6a992a37cf9e46429c0b5154979d7e5f-2-1 PSO_ATTEMPT=1 \
    "$setsid" "$program" "$@" <"$job/stdin" >"$job/$number.out" 2>"$job/$number.err" &
  step=$!
  wait "$step" 2>/dev/null
  code=$?
  if [ -n "$late" ]; then code=timeout; signal TERM; sleep 3; elif signal 0; then sleep 0.3; fi
  signal KILL
  case $code in 0|none) ;; *) return 1 ;; esac
  [ "$code" -lt 126 ] || ! grep -q '^setsid: ' "$job/$number.err"
}

run sh model.sh 1.9728848934305545 1.1682680770124951
[ -z "$timer" ] || kill -s KILL "$timer"

# The sizes tell whoever reads these over a network when all has arrived.
{
  echo "$number $code"
  for file in /tmp/pso-runs/slurm/.pso/work/6a992a37cf9e46429c0b5154979d7e5f/jobs/2-1-a57a1cfb5b393600.ca3a6107.job/1.out /tmp/pso-runs/slurm/.pso/work/6a992a37cf9e46429c0b5154979d7e5f/jobs/2-1-a57a1cfb5b393600.ca3a6107.job/1.err; do
    if [ -f "$file" ]; then wc -c <"$file" || echo -1; else echo -1; fi
  done
} >"$job/status.new" && mv "$job/status.new" "$job/status"
