#!/usr/bin/env bash
# Checks the TypeScript's format, style and types.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

npm run lint
