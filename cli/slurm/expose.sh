#!/usr/bin/env bash
# Runs `eblow-solve expose` on a Slurm cluster: array jobs of parts, and a join that waits for all.
#
#   expose.sh PARTS LAYOUT STENCIL --layer L/D --max-shot UM ... -o FOLDER
#
# Prints the ids of the jobs, the join's last. There is one array, unless the cluster allows none so
# large. All nodes must see the program, the files and the folder under the same paths. The logs go
# to the working folder.
#
#   EBLOW_SOLVE   the program; by default the one on the PATH
#   EBLOW_CORES   cores for each part; by default as many as --threads, or 1
#   EBLOW_PARTS   only these parts, such as 3,7-9, after the others have ended well
#   SBATCH_*      as sbatch reads them: SBATCH_PARTITION, SBATCH_TIMELIMIT, SBATCH_MEM_PER_NODE, ...
set -euo pipefail

refuse() {
  echo "$0: $*" >&2
  exit 2
}

# Sets `threads` to the user's --threads, if there is one.
read_options() {
  threads=
  while [[ $# -gt 0 && $1 != -- ]]; do
    case $1 in
      --threads) threads=${2:-none} ;;
      --threads=*) threads=${1#*=} ;;
      --part | --part=* | --join | --join=*) refuse "leave out $1: this script gives it" ;;
    esac
    shift
  done
  [[ $threads =~ ^[0-9]*$ ]] || refuse "--threads needs a whole number"
}

# Sets `array_limit` to the most parts in one array. Indices must stay below MaxArraySize, and ours
# start at 1. Where the cluster does not tell, all parts are tried in one.
find_array_limit() {
  local name config names
  array_limit=$parts
  IFS=, read -ra names <<<"${SBATCH_CLUSTERS:-${SLURM_CLUSTERS:-}}"
  for name in "${names[@]:-}"; do
    config=$(scontrol ${name:+--clusters "$name"} show config 2>/dev/null) || continue
    if [[ $config =~ MaxArraySize\ *=\ *([0-9]+) ]] && ((BASH_REMATCH[1] <= array_limit)); then
      array_limit=$((BASH_REMATCH[1] - 1))
    fi
    if [[ $config =~ max_array_tasks=([0-9]+) ]] && ((BASH_REMATCH[1] < array_limit)); then
      array_limit=${BASH_REMATCH[1]}
    fi
  done
  ((array_limit > 0)) || refuse "this cluster's MaxArraySize allows no job arrays;" \
    "submit 'expose --part K/$parts' for each K yourself, and then 'expose --join $parts'"
}

# usage: share_out LIST, as --array takes it. Sets indices[OFFSET] for each array that is needed;
# its tasks run the parts OFFSET + index.
share_out() {
  local ranges range first last step offset end item
  indices=()
  IFS=, read -ra ranges <<<"$1"
  for range in "${ranges[@]:-}"; do
    [[ $range =~ ^([1-9][0-9]*)(-([1-9][0-9]*)(:([1-9][0-9]*))?)?$ ]] ||
      refuse "EBLOW_PARTS must be a list such as 3,7-9"
    first=${BASH_REMATCH[1]} step=${BASH_REMATCH[5]:-1}
    last=${BASH_REMATCH[3]:-$first}
    ((first <= last && last <= parts)) || refuse "EBLOW_PARTS has $range, but the parts are 1-$parts"
    while ((first <= last)); do
      offset=$((first - 1 - (first - 1) % array_limit))
      end=$((last < offset + array_limit ? last : offset + array_limit))
      item=$((first - offset))
      ((end == first)) || item+=-$((end - offset))
      ((end == first || step == 1)) || item+=:$step
      indices[offset]+=${indices[offset]:+,}$item
      first=$((end + step - (end - first) % step))
    done
  done
}

# usage: submit SHARE_OPTION SBATCH_OPTION...; adds the job to `ids`. An id means something on its
# own cluster alone, so all jobs go where the first went.
submit() {
  local answer
  answer=$(printf '#!/usr/bin/env bash\nexec %s%s %s\n' "$expose" "$1" "$arguments" |
    sbatch --parsable ${cluster:+--clusters "$cluster"} --cpus-per-task "$cores" "${@:2}") || return
  answer=${answer##*$'\n'} # some sites print a notice first
  ids+=("${answer%%;*}")
  [[ $answer != *\;* ]] || cluster=${answer#*;}
}

# usage: give_up WHAT ADVICE
give_up() {
  echo "$0: sbatch refused $1; $2" >&2
  if [[ ${#ids[@]} -gt 0 ]]; then
    echo "These arrays are already submitted, and will run: ${ids[*]}." \
      "To end them: scancel ${cluster:+--clusters $cluster }${ids[*]}" >&2
  fi
  exit 1
}

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 PARTS LAYOUT STENCIL --layer L/D --max-shot UM ... -o FOLDER" >&2
  exit 2
fi
parts=$1
shift
program=$(command -v "${EBLOW_SOLVE:-eblow-solve}") ||
  refuse "${EBLOW_SOLVE:-eblow-solve} is not found; set EBLOW_SOLVE to its path"

read_options "$@"
cores=${EBLOW_CORES:-$((10#${threads:-0} > 0 ? 10#${threads:-0} : 1))}
expose=$(printf '%q ' "$program" expose)
[[ -n $threads ]] || expose+=$(printf '%q ' --threads "$cores")
arguments=$(printf '%q ' "$@")

wanted=${EBLOW_PARTS:-1-$parts}
list=${wanted%%\%*}
at_once=${wanted#"$list"} # as in %4
find_array_limit
share_out "$list"

ids=()
cluster=
for offset in "${!indices[@]}"; do
  part=\$SLURM_ARRAY_TASK_ID log=%a
  ((offset == 0)) || part="\$((SLURM_ARRAY_TASK_ID + $offset))" log=$offset+%a
  submit "--part \"$part/$parts\"" --job-name eblow-part --array "${indices[offset]}$at_once" \
    --requeue --output "eblow-%A-part-$log.log" ||
    give_up "the parts from $((offset + 1)) on" \
      "if they are more than MaxArraySize or your limit of jobs allows, ask for fewer parts"
done
# The join runs after failed parts too: it then names them, and writes nothing.
submit "--join $parts" --job-name eblow-join --output 'eblow-%j-join.log' \
  --dependency "afterany$(printf ':%s' "${ids[@]}")" ||
  give_up "the join" "when the parts have ended, run: $expose--join $parts $arguments"
echo "${ids[*]}"
