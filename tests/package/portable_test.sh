#!/usr/bin/env bash
# Proves that the archive of cli/packaging/portable.sh needs nothing newer than glibc 2.28, and that
# it gives what the Debian build gives. Run both builds first.
# usage: portable_test.sh [DEBIAN_EBLOW_SOLVE [TOOLCHAIN_DIR]]
set -euo pipefail
source_dir=$(cd "$(dirname "$0")/../.." && pwd)
debian=$(realpath "${1:-$source_dir/build/eblow-solve}")
sysroot=$(realpath "${2:-$source_dir/build-portable/toolchain}")/x86_64-conda-linux-gnu/sysroot
newest_glibc=2.28
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
root="$scratch/any where"
old_loader=("$sysroot/lib64/ld-$newest_glibc.so" --inhibit-cache --library-path "$sysroot/lib64")

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

run_debian() { "$debian" "$@"; }
run_portable() { "${old_loader[@]}" "$root/bin/eblow-solve" "$@"; }

check_symbol_versions() {
  local file newest
  while IFS= read -r -d '' file; do
    readelf -h "$file" >/dev/null 2>&1 || continue
    newest=$(readelf -W --version-info "$file" | sed -n 's/.*Name: GLIBC_\([^ ]*\) .*/\1/p' |
      sort -V | tail -1)
    echo "${file#"$root"/} needs glibc $newest"
    printf '%s\n' "$newest" $newest_glibc | sort -CV || fail "that is too new"
    if readelf -d "$file" | grep -E 'R(UN)?PATH.*(\[|:)/'; then fail "it names a folder of this machine"; fi
  done < <(find "$root" -type f -print0)
}

check_libraries() {
  local name
  "${old_loader[@]}" --list "$root/bin/eblow-solve" >"$scratch/libraries"
  if grep -vF -e "$root" -e "$sysroot" -e linux-vdso "$scratch/libraries"; then
    fail "that library is neither bundled nor part of glibc"
  fi
  for name in oneTBB fmt zlib bzip2 GCC CLI11 nlohmann-json tomlplusplus Boost; do
    [ -s "$root/share/doc/eblow/licences/$name.txt" ] || fail "the licence of $name is missing"
  done
}

# usage: do_work debian|portable
do_work() (
  local solve=run_$1 layer=(--layer 1/0 --max-shot 1) mode
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  cp "$source_dir/data/chip.gds" .
  $solve design chip.gds "${layer[@]}" --aperture 4 --stencil 30x30 --quiet -o designed
  $solve expose chip.gds designed/stencil.gds "${layer[@]}" --quiet -o exposed
  for mode in rows free; do
    $solve generate --candidates 300 --stencil 400x400 --mode $mode -o $mode.csv
    $solve $mode.csv --effort 0.1 --quiet -o $mode.json --report $mode.html
  done
  $solve export rows.csv --model bound -o model.mps
  gzip -n model.mps
  $solve lp model.mps.gz --quiet --solution solution.csv --write-basis model.bas
  find . -name '*.html' -exec sed -i 's/"seconds":[0-9.]*//g' {} +  # a report's chart has times
) >/dev/null

# usage: cpu_seconds debian|portable ARGUMENT...
cpu_seconds() {
  local TIMEFORMAT=%U
  { time "run_$1" "${@:2}" --threads 1 --quiet >/dev/null 2>&1; } 2>&1
}

# The quickest of several runs in turn, which a busy machine disturbs least.
compare_speed() {
  local build
  for _ in 1 2 3 4 5; do
    for build in debian portable; do echo "$build $(cpu_seconds $build "$@")"; done
  done | awk -v work="$1" '
    !($1 in best) || $2 < best[$1] { best[$1] = $2 }
    END { printf "%s: %.2f s, %.3f of the Debian build'\''s time\n", work, best["portable"],
                 best["portable"] / best["debian"] }'
}

mkdir "$root"
tar -xzf "$source_dir"/build-portable/eblow-*-glibc$newest_glibc.tar.gz -C "$root" --strip-components=1
check_symbol_versions
check_libraries
do_work debian
do_work portable
diff -rq "$scratch/debian" "$scratch/portable" || fail "the results differ"
echo "all $(find "$scratch/portable" -type f | wc -l) files are equal"

cd "$scratch/portable"
compare_speed rows.csv --effort 0.5
compare_speed free.csv --effort 0.2
compare_speed design chip.gds --layer 1/0 --max-shot 1 --aperture 4 --stencil 30x30 -o designed
