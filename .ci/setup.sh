# shellcheck shell=bash disable=SC2034
# Sourced by the scripts that prepare a Debian 12 machine: the packages, and how to install them.

build_packages=(g++ make cmake libtbb-dev libfmt-dev libcli11-dev nlohmann-json3-dev zlib1g-dev
  libbz2-dev libboost-dev libtomlplusplus-dev)
# The last five are the peers that judge our results.
test_packages=(libgtest-dev git python3 coinor-clp coinor-cbc glpk-utils klayout chromium)
lint_packages=(libbenchmark-dev clang libclang-rt-dev clang-format clang-tidy libclang-dev llvm-dev
  flake8 mypy shellcheck)

# Touches the network only if one of the packages is missing.
install_missing() {
  local package missing=() as_root=()
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0

  echo "Installing ${missing[*]}"
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# usage: build FOLDER [CMAKE_OPTION...]
build() {
  cmake -S . -B "$@"
  cmake --build "$1" --parallel "$(nproc)"
}
