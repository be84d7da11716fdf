#!/usr/bin/env bash
# Packs build-ci/islets.tgz with the prebuilds and the WebAssembly module, and checks its manifest and types.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

enter_copy tarball
cp -r "$work/prebuilds" .
install -D "$root/build-web/islets.wasm" build-web/islets.wasm
npm pack --silent
mv islets-*.tgz "$work/islets.tgz"
npx publint run --strict "$work/islets.tgz"
npx attw --format ascii "$work/islets.tgz" --exclude-entrypoints web web/islets.wasm
npx attw --format ascii "$work/islets.tgz" --entrypoints web --profile esm-only
echo "Tarball: $(du -k "$work/islets.tgz" | cut -f1) kB"
