#!/usr/bin/env bash
# Uses the project as those do who are handed it.
# usage: package_test.sh find_package|fetch_content|released_programs|archives SOURCE_DIR BUILD_DIR
set -euo pipefail

way=$1 source_dir=$2 build_dir=$3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip_without() {
  command -v "$1" >/dev/null && return
  echo "skipped: $1 is not installed"
  exit 77
}

run_consumer() {
  cmake -S "$source_dir/tests/package/consumer" -B "$scratch/build" "$@"
  cmake --build "$scratch/build" --parallel "$(nproc)"
  (cd "$scratch" && build/consumer "$source_dir/data/chip.gds") |
    diff <(printf '%s\n' "-10 12" "design saves shots" "expose saves shots" cancelled) - ||
    fail "the outside program's answers are wrong"
}

test_find_package() {
  cmake --install "$build_dir" --prefix "$scratch/prefix"
  run_consumer -DCMAKE_PREFIX_PATH="$scratch/prefix"
}

test_fetch_content() {
  skip_without git
  local repository=$scratch/repository
  git init --quiet --initial-branch=main "$repository"
  cp -r "$source_dir"/{CMakeLists.txt,lp,osp} "$repository"
  git -C "$repository" add .
  git -C "$repository" -c user.name=test -c user.email=test@localhost commit --quiet -m Test
  run_consumer -DEBLOW_GIT_URL="file://$repository"
}

# Each release's program, against the headers as they are installed today.
test_released_programs() {
  local program release
  cmake --install "$build_dir" --prefix "$scratch/prefix" --component development
  cp -r "$source_dir/tests/package/consumer" "$scratch/consumer"
  for program in "$source_dir"/tests/releases/*/program.cpp; do
    release=$(dirname "$program")
    cp "$program" "$scratch/consumer/main.cpp"
    cmake -S "$scratch/consumer" -B "$scratch/build" -DCMAKE_PREFIX_PATH="$scratch/prefix"
    cmake --build "$scratch/build" --clean-first
    rm -rf "$scratch/files"
    cp -r "$release/files" "$scratch/files"
    (cd "$scratch/files" && "$scratch/build/consumer" "$source_dir/data/chip.gds") |
      diff "$release/program.txt" - || fail "the program of ${release##*/} prints something else"
  done
}

check_unpacked() {
  local root=$1 file library
  for file in man/man1/eblow-solve.1 bash-completion/completions/eblow-solve doc/eblow/README.md \
    doc/eblow/licences/{oneTBB,fmt,CLI11,nlohmann-json,tomlplusplus,Boost,bzip2}.txt; do
    [ -s "$root/share/$file" ] || fail "share/$file is missing"
  done
  ldd "$root/bin/eblow-solve" >"$scratch/libraries"
  for library in libtbb libfmt libbz2; do
    grep -F "$library" "$scratch/libraries" | grep -qF "$root" || fail "$library is not bundled"
  done
  "$root/bin/eblow-solve" "$root/share/eblow/examples/example-rows.csv" -o "$scratch/plan.json"
  "$root/bin/eblow-solve" verify "$root/share/eblow/examples/example-rows.csv" "$scratch/plan.json"
}

test_archives() {
  skip_without dpkg-deb
  cpack --config "$build_dir/CPackConfig.cmake" -B "$scratch/packages"
  mkdir "$scratch/any where"
  tar -xzf "$scratch"/packages/*.tar.gz -C "$scratch/any where" --strip-components=1
  check_unpacked "$scratch/any where"
  dpkg-deb --extract "$scratch"/packages/*.deb "$scratch/deb"
  check_unpacked "$scratch/deb/usr"
}

"test_$way"
