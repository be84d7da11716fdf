#!/usr/bin/env bash
# prebuild.sh x64|arm64 builds a Linux binary into build-ci/prebuilds, and checks its library floor.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

case ${1:-} in
  x64) tools= ;;
  arm64) tools=aarch64-linux-gnu- ;;
  *) echo "Usage: $0 x64|arm64" >&2 && exit 2 ;;
esac
enter_copy "prebuild-$1"
CXX="ccache ${tools}g++" MAKEFLAGS=--silent npm_config_loglevel=warn \
  npm run prebuilds -- --arch "$1" --strip-bin "${tools}strip" --out "$work" >/dev/null

binary=$work/prebuilds/linux-$1/islets.glibc.node
echo "linux-$1: $(du -k "$binary" | cut -f1) kB"
# What Amazon Linux 2023 and RHEL 9 have.
for allowed in GLIBC_2.34 GLIBCXX_3.4.29 CXXABI_1.3.13; do
  needed=$(readelf --version-info "$binary" | grep -o "${allowed%_*}_[0-9.]*" | sort --version-sort | tail -1)
  echo "Needs $needed, and may need $allowed"
  if ! printf '%s\n' "$needed" "$allowed" | sort --version-sort --check=quiet; then
    readelf --dyn-syms --wide "$binary" | grep "@$needed"
    exit 1
  fi
done
