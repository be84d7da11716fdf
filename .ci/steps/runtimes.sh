#!/usr/bin/env bash
# Runs the tarball on later versions of Node, on Bun and on Deno.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

versions=(22 24)
for version in "${versions[@]}"; do install_node linux-64 "$version"; done
npm install --prefix "$work/runtimes" bun@1 deno@2
enter_consumer --ignore-scripts "$work/islets.tgz"

smoke() {
  "$1" --version | sed -n 1p
  "$@" smoke.cjs
  "$@" smoke.mjs
}
for version in "${versions[@]}"; do smoke "$work/node-linux-64-$version/bin/node"; done
smoke "$work/runtimes/node_modules/.bin/bun"
smoke "$work/runtimes/node_modules/.bin/deno" run --allow-ffi --allow-read --allow-env
