# shellcheck shell=bash
# Set-up that the scripts share. Sourcing it changes to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

BUILD_PACKAGES=(g++ cmake ninja-build nasm libcli11-dev nlohmann-json3-dev libyaml-cpp-dev libfmt-dev doctest-dev
  libx86emu-dev libstb-dev libpugixml-dev)
# Debian's interpreter, which is the one that sees Debian's modules.
PYTHON=/usr/bin/python3
[ -x "$PYTHON" ] || PYTHON=python3

# need PACKAGE...: installs those that are missing. Where there is no apt, it lists them and goes on.
need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Make sure that you have what Debian calls: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local folder=$1 generator=(-G Ninja)
  shift
  need "${BUILD_PACKAGES[@]}"
  [ ! -e "$folder/CMakeCache.txt" ] || generator=()
  cmake -S . -B "$folder" "${generator[@]}" --log-level=WARNING "$@" >/dev/null
}

# build FOLDER [TARGET...]
build() {
  cmake --build "$1" --parallel "$(nproc)" --target "${@:2}"
}
