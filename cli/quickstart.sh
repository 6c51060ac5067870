#!/usr/bin/env bash
# Installs what is missing, builds, and takes the example chip from its layout to checked jobs.
set -euo pipefail
cd "$(dirname "$0")/.."
source .ci/setup.sh

install_missing "${build_packages[@]}"
build build -DEBLOW_BUILD_TESTS=OFF

chip=(data/chip.gds --layer 1/0 --layer 2/0 --layer 3/0 --layer 4/0
  --aperture 4 --max-shot 1 --regions 2x2 --stencil 80x47.5)

set -x
# A stencil, a checked job for each layer, and a report.
build/eblow-solve design "${chip[@]}" --effort 0.1 -o build/chip

# The same chip with characters that are named after its cells: a table, then a checked plan.
build/eblow-solve extract "${chip[@]}" --mode rows -o build/chip.csv --patterns build/patterns.gds
build/eblow-solve build/chip.csv -o build/plan.json \
  --patterns build/patterns.gds --gds build/stencil.gds --report build/report.html
set +x

echo
echo "Open build/chip/report.html. The stencil and the checked jobs are beside it:"
ls build/chip/stencil.gds build/chip/job-*.gds
