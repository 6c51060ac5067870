#!/usr/bin/env bash
# Installs what is missing, builds, and runs all tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/setup.sh

install_missing "${build_packages[@]}" "${test_packages[@]}"
build build -DEBLOW_BUILD_TESTS=ON "$@"
ctest --test-dir build --parallel "$(nproc)" --output-on-failure --no-tests=error
