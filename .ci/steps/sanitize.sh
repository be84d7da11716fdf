#!/usr/bin/env bash
# sanitize.sh address|thread runs the C++ tests under clang's ASan and UBSan, or g++'s TSan.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

case ${1:-} in
  address) options=("-DISLETS_SANITIZE=address,undefined" -DCMAKE_CXX_COMPILER=clang++) ;;
  thread) options=(-DISLETS_SANITIZE=thread -DCMAKE_CXX_COMPILER=g++) ;;
  *) echo "Usage: $0 address|thread" >&2 && exit 2 ;;
esac
build=$work/sanitize-$1
cmake -S . -B "$build" -G Ninja --log-level=WARNING -DISLETS_PRECOMPILE=ON "${options[@]}"
cmake --build "$build" -- --quiet
# These sanitizers' memory maps clash with the wider address randomisation of recent kernels.
if setarch --addr-no-randomize true 2>/dev/null; then
  setarch --addr-no-randomize "$build/core_test"
else
  "$build/core_test"
fi
