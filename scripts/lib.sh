# shellcheck shell=bash
# Set-up that the scripts share. Sourcing it changes to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(g++ cmake ninja-build nasm libcli11-dev nlohmann-json3-dev libyaml-cpp-dev libfmt-dev doctest-dev
  libx86emu-dev libstb-dev libpugixml-dev liblzma-dev liblz4-dev)
# Debian's interpreter, which is the one that sees Debian's modules.
export PYTHONDONTWRITEBYTECODE=1
PYTHON=/usr/bin/python3
[ -x "$PYTHON" ] || PYTHON=python3

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "There is no sudo here. Run this as root, then try again: $*" >&2
    return 1
  fi
}

# need PACKAGE...: installs those that are missing. Where there is no apt, it lists them and goes on.
need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Make sure that you have what Debian calls: $*" >&2
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" >/dev/null
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=(-G Ninja)
  shift
  need "${BUILD_PACKAGES[@]}"
  [ ! -e "$folder/CMakeCache.txt" ] || generator=()
  cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >/dev/null
}

# A second build, with clang: both sanitizers, the fuzzers, and warnings as errors.
configure_checked() {
  need clang libclang-rt-dev
  configure build-checked -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_CXX_FLAGS_DEBUG="-O1 -gline-tables-only" -DDTDGEN_SANITIZE=ON -DDTDGEN_FUZZ=ON -DDTDGEN_WERROR=ON
}

# build FOLDER TARGET...
build() {
  cmake --build "$1" --parallel "$(nproc)" --target "${@:2}"
}

# readme_block HEADING FILE: the commands of the first block under that heading.
readme_block() {
  awk -v heading="## $1" '$0 == heading { found = 1 } inside && /^```/ { exit } inside; found && /^```/ { inside = 1 }' "$2"
}
