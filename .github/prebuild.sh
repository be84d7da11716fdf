#!/bin/sh
# Builds this platform's binary into prebuilds/ and tests it, for workflows/release.yml. Alpine has no bash.
set -eu

if [ -f /etc/alpine-release ]; then
  apk add --no-cache g++ make python3
elif [ -f /etc/almalinux-release ]; then
  # The toolset links what is new in libstdc++ statically, so the binary needs no more than Node does.
  dnf install -y gcc-toolset-13-gcc-c++ make python3.12
  export PATH="/opt/node/bin:/opt/rh/gcc-toolset-13/root/usr/bin:$PATH" PYTHON=python3.12
fi

npm ci --ignore-scripts
JOBS=max npm run prebuilds
npm run prepare
PREBUILDS_ONLY=1 npx vitest run
