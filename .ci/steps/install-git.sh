#!/usr/bin/env bash
# Installs the last commit from a git URL, which compiles through binding.gyp, and uses it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/common.sh

export CXX="ccache g++"
enter_consumer "git+file://$root#$(git rev-parse HEAD)"
check_consumer
# Without the WebAssembly module, which needs emscripten, importing it must say so.
node -e "import('islets/web').catch(({ message }) => console.log(message))" | grep 'npm run build:web'
