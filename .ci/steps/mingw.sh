#!/usr/bin/env bash
# Compiles and links the addon for Windows, unoptimised.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

build=$work/mingw
headers=$root/node_modules/node-api-headers
mkdir -p "$build"
x86_64-w64-mingw32-dlltool --input-def "$headers/def/node_api.def" --output-lib "$build/libnode.a"
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DISLETS_PRECOMPILE=ON -DISLETS_TESTS=OFF \
  -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix -DCMAKE_JS_VERSION=8 \
  "-DCMAKE_SHARED_LINKER_FLAGS=-static -s" \
  -DCMAKE_JS_INC="$headers/include;$root/node_modules/node-addon-api" -DCMAKE_JS_LIB="$build/libnode.a"
cmake --build "$build" -- --quiet
ls -l "$build/islets.node"
