#!/usr/bin/env bash
# Starts a one-node Slurm in a folder of its own, on the loopback address alone, and has it run
# cli/slurm/expose.sh. The joined results must equal a single run's. Needs root.
#
#   slurm_test.sh [EBLOW_SOLVE]
set -euo pipefail
root=$(realpath "$(dirname "$0")/../..")
EBLOW_SOLVE=$(realpath "${1:-$root/build/eblow-solve}")
export EBLOW_SOLVE
readonly controller_port=26817 node_port=26818

fail() {
  echo "FAILED: $*" >&2
  tail -n 15 "${work:-/nonexistent}"/*.log >&2 2>/dev/null || true
  exit 1
}

[ "$(id -u)" -eq 0 ] || fail "Slurm's daemons need root"
for tool in munged slurmctld slurmd sbatch ss; do
  command -v "$tool" >/dev/null ||
    fail "$tool is missing: apt-get install munge slurmctld slurmd slurm-client iproute2"
done
# Told not to listen everywhere, the daemons listen on the address of the machine's name.
node=$(hostname -s)
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 {print $1}')
[[ $address == 127.* ]] || fail "this machine's name stands for $address, which is not loopback"

work=$(mktemp -d)
daemons=()
stop() {
  [ ${#daemons[@]} -lt 3 ] || timeout 10 scancel --user root || true
  for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
    kill "${daemons[i]}" 2>/dev/null || true
    wait "${daemons[i]}" || true
  done
  rm -rf "$work"
}
trap stop EXIT
chmod 755 "$work"
cd "$work"

# usage: await WHAT COMMAND...
await() {
  for _ in {1..240}; do
    "${@:2}" && return
    sleep 0.5
  done
  fail "waited two minutes for $1"
}
is_idle() { [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ]; }
has_no_jobs() { [ -z "$(squeue --noheader)" ]; }

start_slurm() {
  mkdir state spool
  export SLURM_CONF=$work/slurm.conf
  cat >"$SLURM_CONF" <<END
ClusterName=eblow
SlurmctldHost=$node($address)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=$address CPUs=2
PartitionName=all Nodes=ALL Default=YES
END
  mungekey --create --keyfile "$work/munge.key"
  munged --foreground --socket "$work/munge.socket" --key-file "$work/munge.key" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed" >munged.log 2>&1 &
  daemons+=($!)
  await munged test -S munge.socket
  slurmctld -D >slurmctld.log 2>&1 &
  daemons+=($!)
  slurmd -D -N "$node" >slurmd.log 2>&1 &
  daemons+=($!)
  await "an idle node" is_idle

  local port
  for port in $controller_port $node_port; do
    [ "$(ss -Hltn "sport = :$port" | awk '{print $4}')" = "$address:$port" ] ||
      fail "port $port is not open on $address alone"
  done
}

# usage: expose_on_slurm FOLDER; sets join_log
expose_on_slurm() {
  local ids
  ids=$("$root/cli/slurm/expose.sh" 4 "${job[@]}" -o "$1")
  join_log=eblow-${ids#* }-join.log
  await "the jobs" has_no_jobs
}

cp "$root/data/chip.gds" "my chip.gds"
"$EBLOW_SOLVE" design "my chip.gds" --layer 1 --layer 2 --aperture 4 --max-shot 1 --stencil 30x30 \
  --effort 0.1 --threads 1 --quiet -o designed >/dev/null
job=("my chip.gds" designed/stencil.gds --layer 1 --layer 2 --max-shot 1 --tile 32 --regions 2x2)
"$EBLOW_SOLVE" expose "${job[@]}" --threads 1 --quiet -o single >/dev/null
start_slurm

expose_on_slurm whole
EBLOW_PARTS=1-2,4 expose_on_slurm mended
grep -q 'part 3/4 .* is missing' "$join_log" || fail "the join does not name the missing part"
[ ! -e mended/report.html ] || fail "a join without part 3 wrote results"
EBLOW_PARTS=3 expose_on_slurm mended

for folder in whole mended; do
  for file in job-1.0.gds job-2.0.gds report.html; do
    cmp "single/$file" "$folder/$file" || fail "$folder/$file differs from a single run's"
  done
done
echo "$(sinfo --version): four parts and their join equal a single run, also with one part run later"
