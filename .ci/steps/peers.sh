#!/usr/bin/env bash
# Compares with SciPy and the other peers, on ISLETS_CORPUS.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

if [ -z "${ISLETS_CORPUS:-}" ]; then skip "there is no corpus. See docs/development.md"; fi
npm run test:peers
