#!/usr/bin/env bash
# prebuild.sh x64|arm64 builds a Linux binary into build-ci/prebuilds, and prints its library floor.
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
newest() { readelf --version-info "$binary" | grep -o "$1_[0-9.]*" | sort --version-sort | tail -1; }
echo "linux-$1: $(du -k "$binary" | cut -f1) kB, needs $(newest GLIBC) and $(newest GLIBCXX)"
