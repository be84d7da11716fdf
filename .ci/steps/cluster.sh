#!/usr/bin/env bash
# Labels Zarr arrays through Redis, an S3 server and worker processes, all on the loopback address.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

npm run test:cluster
