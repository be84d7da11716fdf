#!/usr/bin/env bash
# Installs the tarball with pnpm, which links packages and hides those that are not declared, and uses it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

npm install --prefix "$work/pnpm" pnpm@10
enter_project
"$work/pnpm/node_modules/.bin/pnpm" add --store-dir "$consumer/.store" --reporter silent "$work/islets.tgz"
check_consumer
