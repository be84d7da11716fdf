#!/usr/bin/env bash
# Installs the Debian packages that the later steps need.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

install_packages \
  clang clang-format clang-tidy libc++-dev libclang-rt-dev flake8 mypy shellcheck \
  g++-aarch64-linux-gnu g++-mingw-w64-x86-64-posix imagemagick qemu-user wine wine64 \
  chromium emscripten redis-server \
  python3-{gdal,gudhi,nibabel,opencv,pil,scipy,shapely,skimage,tifffile,zarr}
