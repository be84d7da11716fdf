#!/usr/bin/env bash
# Runs the C++ tests of the kernels and the engine under qemu, on the arm64 prebuild's objects.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

objects=$work/prebuild-arm64/build/Release/obj.target/islets/native/core
find "$objects" -name '*.o' -print0 | xargs -0 aarch64-linux-gnu-g++ -std=c++20 -O1 -ffp-contract=off -Inative -pthread \
  -o "$work/neon_test" native/test/{harness,kernel_test,criteria_test,label_test}.cpp
qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/neon_test"
