#!/usr/bin/env bash
# Runs the smoke test and the command on the mingw build, under Wine.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

install_node win-64 20
node_exe=$work/node-win-64-20/node.exe
enter_consumer --ignore-scripts --os=win32 --cpu=x64 "$work/islets.tgz"
install -D "$work/mingw/islets.node" node_modules/islets/prebuilds/win32-x64/islets.node

export WINEPREFIX=$consumer/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
wine winecfg -v win10 >/dev/null 2>&1
# libvips takes its random numbers from a library that Wine 8 lacks. Their older source serves as well.
echo 'EXPORTS ProcessPrng = advapi32.SystemFunction036' >forward.def
x86_64-w64-mingw32-gcc-posix -shared forward.def -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
status=0
for program in smoke.cjs smoke.mjs command.cjs; do
  # Under Wine, Node cannot write to a pipe of the host.
  wine "$node_exe" "$program" </dev/null >output.txt 2>&1 || status=$?
  cat output.txt
done
wineserver --wait
exit "$status"
