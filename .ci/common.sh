# shellcheck shell=bash
# Sourced from the project's root by every CI script.

root=$PWD
work=$root/build-ci
mkdir -p "$work"

export JOBS=${JOBS:-$(nproc)}
export CMAKE_BUILD_PARALLEL_LEVEL=$JOBS
export npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false

# Paths are hashed relative to the root, so that another clone finds this one's results.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=pch_defines,time_macros
export CMAKE_CXX_COMPILER_LAUNCHER=ccache

# Spares node-gyp the download of Node's headers.
node_prefix=$(node -p 'path.dirname(path.dirname(process.execPath))')
if [ -d "$node_prefix/include/node" ]; then export npm_config_nodedir=$node_prefix; fi

# Ends a step that cannot run here, with the reason. The status is the one that Automake gives to a skipped test.
skipped_status=77
skip() {
  echo "Skipped: $1."
  exit "$skipped_status"
}

install_packages() {
  local installed
  installed=$(dpkg-query --show --showformat '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed || true)
  if [ "$installed" -eq $# ]; then return; fi
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
    -o Dpkg::Options::=--force-unsafe-io "$@" >/dev/null
}

# The project's files that match these patterns, committed or not, each ended by a NUL.
project_files() {
  git -C "$root" ls-files -z --cached --others --exclude-standard -- "$@"
}

# Enters a fresh copy of the project. Packaging works in copies because node-gyp wipes build/.
enter_copy() {
  local copy=$work/$1
  rm -rf "$copy"
  mkdir "$copy"
  project_files . | tar -C "$root" --null --files-from - --ignore-failed-read -c | tar -C "$copy" -x
  ln -s "$root/node_modules" "$copy/node_modules"
  cd "$copy" || return
}

# Enters a user's project, outside the checkout and removed on exit.
enter_project() {
  consumer=$(mktemp -d)
  trap 'rm -rf "$consumer"' EXIT
  cp "$root"/.ci/consumer/* "$consumer"
  cd "$consumer" || return
  echo '{ "private": true }' >package.json
}

# Enters such a project, and runs "npm install" with these arguments.
enter_consumer() {
  enter_project
  npm install --prefer-offline "$@"
}

# Uses the installed package in each way that a user can.
check_consumer() {
  node smoke.cjs
  node smoke.mjs
  "$root/node_modules/.bin/tsc" --noEmit --strict --target es2023 --module nodenext \
    --typeRoots "$root/node_modules/@types" --types node typed.cts typed.mts
  node command.cjs
  npx --no -- islets --version
  echo "Installed size: $(du -sk node_modules/islets/ | cut -f1) kB, $(du -sk node_modules | cut -f1) kB with dependencies"
}

# Installs conda-forge's Node for a platform and a major version, such as linux-64 22, in $work/node-linux-64-22.
install_node() {
  command -v micromamba >/dev/null || skip "other versions of Node are installed with micromamba, which is missing"
  local folder=$work/node-$1-$2
  rm -rf "$folder"
  micromamba create --yes --override-channels --channel conda-forge --prefix "$folder" --platform "$1" "nodejs=$2" >/dev/null
}
