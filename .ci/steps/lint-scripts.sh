#!/usr/bin/env bash
# Checks the Python and the shell scripts.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

project_files '*.sh' .ci/run .ci/timed | xargs -0 shellcheck --external-sources
project_files '*.py' | xargs -0 flake8
# Types are checked in the source alone, a folder at a time because module names recur.
for folder in $(project_files '*.py' ':!test' | xargs -0 dirname | sort -u); do
  mypy --ignore-missing-imports --disallow-untyped-defs "$folder"/*.py
done
