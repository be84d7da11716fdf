#!/usr/bin/env bash
# sanitize.sh address|thread runs the C++ tests under clang's ASan and UBSan, or g++'s TSan.
# With address, the same objects also make an addon, on which the binding's tests run.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

# These sanitizers' memory maps clash with the wider address randomisation of recent kernels.
unrandomised() {
  if setarch --addr-no-randomize true 2>/dev/null; then setarch --addr-no-randomize "$@"; else "$@"; fi
}

test_binding() {
  enter_copy sanitize-binding
  mkdir -p build/Release
  cp "$build/islets.node" build/Release
  npm run --silent prepare
  # Node has leaks of its own, and its strings come from another operator new than the addon's.
  local checks=detect_leaks=0:alloc_dealloc_mismatch=0
  # This stands in for ulimit -v, under which ASan cannot start.
  local limit=allocator_may_return_null=1:max_allocation_size_mb=512
  # Node is not built with ASan, so the runtime must be preloaded.
  unrandomised env LD_PRELOAD="$(clang++ -print-file-name="libclang_rt.asan-$(uname -m).so")" \
    ASAN_OPTIONS="$checks:$limit" node node_modules/vitest/vitest.mjs run test/server
}

case ${1:-} in
  address)
    # ASan's operator new aborts when memory runs out. The addon gets a private one, which throws.
    options=("-DISLETS_SANITIZE=address,undefined" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_JS_VERSION=8
      "-DCMAKE_JS_INC=$root/node_modules/node-api-headers/include;$root/node_modules/node-addon-api"
      "-DCMAKE_SHARED_LINKER_FLAGS=-static-libstdc++ -Wl,--exclude-libs,libstdc++.a")
    ;;
  thread) options=(-DISLETS_SANITIZE=thread -DCMAKE_CXX_COMPILER=g++) ;;
  *) echo "Usage: $0 address|thread" >&2 && exit 2 ;;
esac
build=$work/sanitize-$1
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DISLETS_PRECOMPILE=ON "${options[@]}"
cmake --build "$build" -- --quiet
unrandomised "$build/core_test"
if [ "$1" = address ]; then test_binding; fi
