name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    container: node:20-bookworm
    timeout-minutes: 60
    env:
      CCACHE_DIR: /tmp/ccache
      ISLETS_CORPUS: /tmp/corpus
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /tmp/ccache
          key: ccache-${{ github.sha }}
          restore-keys: ccache-
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      # The container's root does not own the checkout, and one step clones it.
      - run: git config --system safe.directory '*'
      - run: .ci/steps/corpus.sh "$ISLETS_CORPUS"
      - run: .ci/run
