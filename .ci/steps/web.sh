#!/usr/bin/env bash
# Runs the topics' tests on the WebAssembly module, bundles the tarball with each tool, and drives the demo page.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

# The copy that holds the module's build is given the addon, against which the tests compare it.
cd "$work/wasm"
install -D "$root/build/Release/islets.node" build/Release/islets.node
ISLETS_TARBALL=$work/islets.tgz npx vitest run --config test/web/vitest.config.mts
