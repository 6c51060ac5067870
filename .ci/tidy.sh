#!/usr/bin/env bash
# Runs clang-tidy on every unit, or on those whose path matches a pattern.
# usage: .ci/tidy.sh [PATTERN]
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$PWD/build-tidy

cmake -S . -B "$folder" -DEBLOW_BUILD_BENCH=ON -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON >/dev/null
[ "$folder/own_code_only.so" -nt .ci/own_code_only.cpp ] ||
  clang++ -std=c++17 -shared -fPIC -isystem "$(llvm-config --includedir)" .ci/own_code_only.cpp \
    -o "$folder/own_code_only.so"
clang++ -std=c++20 -DFMT_SHARED -DGTEST_HAS_PTHREAD=1 -fpch-instantiate-templates -x c++-header \
  "$folder/tests/system_headers.hpp" -o "$folder/system_headers.pch"

tidy=(clang-tidy --quiet --load "$folder/own_code_only.so")
for argument in -O0 -include-pch "$folder/system_headers.pch" -Wno-unknown-warning-option \
  -fno-caret-diagnostics; do
  tidy+=("--extra-arg=$argument")
done

# Both short cuts must leave it able to see a fault.
echo 'bool is_blank(const std::string& text) { return text.size() == 0; }' >"$folder/planted.cpp"
findings=$("${tidy[@]}" "$folder/planted.cpp" -- -std=c++20 2>&1 || true)
[[ $findings == *readability-container-size-empty* ]] || {
  echo "clang-tidy missed a planted fault: $findings" >&2
  exit 1
}

sed -n 's/^ *"file": "\(.*\)".*/\1/p' "$folder/compile_commands.json" | sort -u | grep -E "${1:-.}" |
  xargs -d '\n' -n 1 -P "$(nproc)" "${tidy[@]}" -p "$folder"
