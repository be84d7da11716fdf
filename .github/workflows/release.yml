name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  prebuild:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64-glibc, runner: ubuntu-24.04, image: "almalinux:8" }
          - { target: linux-arm64-glibc, runner: ubuntu-24.04-arm, image: "almalinux:8" }
          - { target: linux-x64-musl, runner: ubuntu-24.04, image: "node:20-alpine" }
          - { target: linux-arm64-musl, runner: ubuntu-24.04-arm, image: "node:20-alpine" }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: win32-x64, runner: windows-2022 }
          - { target: win32-arm64, runner: windows-11-arm }
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # Not a job container, because actions cannot run in Alpine on arm64.
      - if: matrix.image
        env:
          IMAGE: ${{ matrix.image }}
        run: |
          host_node=$(node -p 'path.dirname(path.dirname(process.execPath))')
          docker run --rm -v "$PWD:/islets" -v "$host_node:/opt/node:ro" -w /islets "$IMAGE" sh .github/prebuild.sh
      - if: ${{ !matrix.image }}
        run: sh .github/prebuild.sh
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.target }}
          path: prebuilds
          if-no-files-found: error

  web:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y --no-install-recommends cmake emscripten
      - run: npm run build:web
      - uses: actions/upload-artifact@v4
        with:
          name: web
          path: build-web/islets.wasm
          if-no-files-found: error

  tarball:
    needs: [prebuild, web]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: build-ci/prebuilds
          merge-multiple: true
      - uses: actions/download-artifact@v4
        with:
          name: web
          path: build-web
      - run: .ci/steps/dependencies.sh
      - run: .ci/steps/tarball.sh
      - run: .ci/steps/install-tarball.sh
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: build-ci/islets.tgz
          if-no-files-found: error
