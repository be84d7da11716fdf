#!/usr/bin/env bash
# Compares with SciPy and the other peers, on ISLETS_CORPUS.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

if [ -z "${ISLETS_CORPUS:-}" ]; then
  echo "Skipped: there is no corpus. See docs/development.md."
  exit
fi
npm run test:peers
if [ -f "${corpus_check:-}" ]; then node "$corpus_check"; fi
