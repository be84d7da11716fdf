#!/usr/bin/env bash
# check.sh released|corpus|files|nuclei holds the built package to data that is not ours to commit.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

check=${outside_checks:-}/check-${1:?Usage: $0 released|corpus|files|nuclei}.cjs
if [ ! -f "$check" ]; then skip "there is no $1 data beside the checkout"; fi
node "$check"
