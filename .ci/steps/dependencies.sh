#!/usr/bin/env bash
# Installs the npm packages. The package's own install script would compile the addon.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

npm ci --ignore-scripts
