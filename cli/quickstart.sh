#!/usr/bin/env bash
# Installs what is missing, builds, and takes the example chip from its layout to a report.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/setup.sh

install_missing "${build_packages[@]}"
build build -DEBLOW_BUILD_TESTS=OFF

set -x
build/eblow-solve extract data/chip.gds --layer 1/0 --layer 2/0 --layer 3/0 --layer 4/0 \
  --aperture 4 --max-shot 1 --regions 2x2 --stencil 80x47.5 --mode rows \
  -o build/chip.csv --patterns build/patterns.gds
build/eblow-solve build/chip.csv -o build/plan.json \
  --patterns build/patterns.gds --gds build/stencil.gds --report build/report.html
