#!/usr/bin/env bash
# Compares with SciPy and the other peers, on ISLETS_CORPUS or else the data beside the checkout.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

shared=$root/../shared
if [ -d "$shared/corpus" ]; then
  export ISLETS_CORPUS=${ISLETS_CORPUS:-$shared/corpus}
  export ISLETS_UPSTREAM_CASES=${ISLETS_UPSTREAM_CASES:-$shared/upstream-cases.json}
fi
if [ -z "${ISLETS_CORPUS:-}" ]; then
  echo "Skipped: there is no corpus. See docs/development.md."
  exit
fi
npm run test:peers
if [ -f "$shared/check-corpus.cjs" ]; then node "$shared/check-corpus.cjs"; fi
