#!/usr/bin/env bash
# corpus.sh FOLDER makes a corpus from Debian's sample data, for a machine that has none.
set -euo pipefail
folder=$(realpath --canonicalize-missing "${1:?Usage: $0 FOLDER}")
cd "$(dirname "$0")/../.."
source .ci/common.sh

install_packages mricron-data python3-{nibabel,scipy,skimage}
scripts/make_corpus.py "$folder"
