#!/usr/bin/env bash
# Builds an archive that runs on any x86-64 Linux with glibc 2.28 or later, such as Red Hat 8.
# Takes Debian 12, and micromamba to fetch a compiler and libraries from conda-forge.
# usage: cli/packaging/portable.sh [TOOLCHAIN_DIR]     (default: build-portable/toolchain)
set -euo pipefail
toolchain=$(realpath -m "${1:-$(dirname "$0")/../../build-portable/toolchain}")
cd "$(dirname "$0")/../.."
source .ci/setup.sh

folder=$PWD/build-portable
compiler=$toolchain/bin/x86_64-conda-linux-gnu-g++

fetch_toolchain() {
  command -v micromamba >/dev/null || {
    echo "error: micromamba is not on the PATH; conda-forge has it as one static program" >&2
    exit 2
  }
  micromamba create --yes --prefix "$toolchain" --override-channels --channel conda-forge \
    gxx_linux-64=12 sysroot_linux-64=2.28 tbb-devel fmt=9.1 zlib bzip2 tomlplusplus=3
}

# usage: take_licence PACKAGE NAME. They lie where the package was unpacked, so they are saved once.
take_licence() {
  local unpacked
  [ ! -s "$toolchain/licences/$2.txt" ] || return 0
  unpacked=$(sed -n 's/.*"extracted_package_dir": "\(.*\)".*/\1/p' \
    "$toolchain/conda-meta/$1"-[0-9]*.json)
  find "$unpacked/info/licenses" -type f -print0 | sort -z | xargs -0 cat \
    >"$toolchain/licences/$2.txt"
}

collect_licences() {
  mkdir -p "$toolchain/licences"
  take_licence tbb oneTBB
  take_licence fmt fmt
  take_licence libzlib zlib
  take_licence bzip2 bzip2
  {
    echo "libstdc++ and libgcc_s are parts of GCC, whose source is at https://gcc.gnu.org/."
    echo "These copies are from the conda-forge packages"
    basename -s .json "$toolchain"/conda-meta/lib{stdcxx,gcc}-[0-9]*.json
    echo
    cat "$toolchain/share/licenses/libstdc++/RUNTIME.LIBRARY.EXCEPTION" \
      /usr/share/common-licenses/GPL-3
  } >"$toolchain/licences/GCC.txt"
}

install_missing "${build_packages[@]}"
[ -x "$compiler" ] || fetch_toolchain
collect_licences

# Otherwise this compiler has even the installed program search the toolchain for libraries.
mkdir -p "$folder"
sed 's/%{!static:-rpath [^}]*}//' "$("$compiler" -print-file-name=specs)" >"$folder/specs"

# Boost, CLI11 and the JSON library are headers only. They are Debian's, as in the ordinary build,
# and come last so that glibc's own headers are the sysroot's. Unlike the newer kind of search path,
# the old kind outranks LD_LIBRARY_PATH, which design tools fill with their own C++ libraries.
build "$folder" -DCMAKE_CXX_COMPILER="$compiler" -DCMAKE_PREFIX_PATH="$toolchain" \
  -DCMAKE_CXX_FLAGS="-idirafter /usr/include -fPIE" \
  -DCMAKE_EXE_LINKER_FLAGS="-specs=$folder/specs -pie -Wl,--disable-new-dtags,-rpath-link,$toolchain/lib" \
  -DCMAKE_BUILD_RPATH="$toolchain/lib" \
  -DEBLOW_BUILD_TESTS=OFF -DEBLOW_PORTABLE_LICENCES="$toolchain/licences"
cpack --config "$folder/CPackConfig.cmake" -B "$folder"
