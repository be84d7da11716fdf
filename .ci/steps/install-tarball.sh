#!/usr/bin/env bash
# Installs the tarball with no scripts, and so with no compiler, and uses it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

enter_consumer --ignore-scripts "$work/islets.tgz"
check_consumer
