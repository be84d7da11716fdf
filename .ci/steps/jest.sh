#!/usr/bin/env bash
# Uses the tarball under Jest's defaults, whose tests have globals of their own and no import().
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

enter_consumer --ignore-scripts "$work/islets.tgz" jest@30
npx jest
