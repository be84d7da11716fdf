#!/usr/bin/env bash
# Installs the last commit from a git URL, which compiles through binding.gyp, and uses it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

export CXX="ccache g++"
enter_consumer "git+file://$root#$(git rev-parse HEAD)"
check_consumer
