#!/usr/bin/env bash
# Checks the C++. clang-tidy parses it against libc++, the standard library of macOS.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

node native/generate/index.cjs
project_files '*.cpp' '*.h' | xargs -0 clang-format --dry-run --Werror
# libc++ throws from inline code, so exception-escape would flag even a push_back into reserved room.
project_files '*.cpp' | xargs -0 -P "$JOBS" -I {} clang-tidy --quiet --checks=-bugprone-exception-escape {} -- \
  -std=c++20 -stdlib=libc++ -fno-caret-diagnostics -Inative -DNAPI_VERSION=8 -DNAPI_CPP_EXCEPTIONS \
  -isystem node_modules/node-api-headers/include -isystem node_modules/node-addon-api
