#!/usr/bin/env bash
# Runs `eblow-solve expose` on a Slurm cluster: an array job of parts, and a join that waits for all.
#
#   expose.sh PARTS LAYOUT STENCIL --layer L/D --max-shot UM ... -o FOLDER
#
# Prints the ids of the two jobs. All nodes must see the program, the files and the folder under the
# same paths. The logs go to the working folder.
#
#   EBLOW_SOLVE   the program; by default the one on the PATH
#   EBLOW_CORES   cores for each part; 1 by default
#   EBLOW_PARTS   only these parts, such as 3,7-9, after the others have ended well
#   SBATCH_*      as sbatch reads them: SBATCH_PARTITION, SBATCH_TIMELIMIT, SBATCH_MEM_PER_NODE, ...
set -euo pipefail

if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 PARTS LAYOUT STENCIL --layer L/D --max-shot UM ... -o FOLDER" >&2
  exit 2
fi
parts=$1
shift
if ! program=$(command -v "${EBLOW_SOLVE:-eblow-solve}"); then
  echo "$0: ${EBLOW_SOLVE:-eblow-solve} is not found; set EBLOW_SOLVE to its path" >&2
  exit 2
fi

# usage: submit SHARE_OPTION SBATCH_OPTION...
submit() {
  local id
  id=$(printf '#!/usr/bin/env bash\nexec %s %s\n' "$expose" "$1" | sbatch --parsable "${@:2}") ||
    return
  echo "${id%%;*}"
}

cores=${EBLOW_CORES:-1}
expose=$(printf '%q ' "$program" expose "$@" --threads "$cores")
array=$(submit "--part \"\$SLURM_ARRAY_TASK_ID/$parts\"" --job-name eblow-part \
  --array "${EBLOW_PARTS:-1-$parts}" --cpus-per-task "$cores" --requeue \
  --output 'eblow-%A-part-%a.log')
# The join runs after failed parts too: it then names them, and writes nothing.
join=$(submit "--join $parts" --job-name eblow-join --dependency "afterany:$array" \
  --cpus-per-task "$cores" --output 'eblow-%j-join.log')
echo "$array $join"
