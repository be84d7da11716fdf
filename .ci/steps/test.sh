#!/usr/bin/env bash
# Builds, and runs the C++ and TypeScript tests.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

npm test
