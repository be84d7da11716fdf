#!/usr/bin/env bash
# Compiles the WebAssembly module, in a copy because other steps are reading dist/.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

enter_copy wasm
CXXFLAGS=-Werror npm run build:web -- --quiet
install -D build-web/islets.wasm "$root/build-web/islets.wasm"
