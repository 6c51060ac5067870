#!/usr/bin/env bash
# Puts the threaded commands through ThreadSanitizer, once it has caught the planted races.
# usage: races_test.sh BUILD_DIR
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
build_dir=$(cd "$1" && pwd)
if [ "$(nproc)" -lt 2 ]; then
  echo "skipped: it takes two cores"
  exit 77
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$here/../../data/chip.gds" .
export TSAN_OPTIONS=halt_on_error=1

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

for kind in loop pipeline; do
  "$build_dir/planted_races" $kind sound || fail "a correct $kind is reported"
  report=$("$build_dir/planted_races" $kind racy 2>&1 || true)
  [[ $report == *"ThreadSanitizer: data race"* ]] || fail "the race in a $kind is missed"
done

grep -v '^#' "$here/runs.txt" | while read -r -a words; do
  echo "$SECONDS s: ${words[*]}"
  "$build_dir/eblow-solve" "${words[@]}" --threads 2 >log 2>&1 || fail "$(cat log)"
done
