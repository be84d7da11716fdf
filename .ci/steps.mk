# The order of the scripts in steps/. A target such as prebuild.x64 runs "steps/prebuild.sh x64".
checks := check.released check.corpus check.files check.nuclei
steps := dependencies packages test prebuild.x64 lint $(checks) lint-scripts wasm peers cluster prebuild.arm64 \
  lint-native sanitize.address sanitize.thread mingw tarball web install-git install-tarball install-pnpm jest \
  emulate neon runtimes wine

.PHONY: all $(steps)
all: $(steps)

$(steps):
	@.ci/timed $@ .ci/steps/$(subst .,.sh ,$@)$(if $(suffix $@),,.sh)

test lint-native prebuild.x64 prebuild.arm64 sanitize.address mingw wasm: dependencies
lint-scripts lint-native prebuild.arm64 peers cluster sanitize.address emulate mingw wasm: packages
# These read dist/, which peers and cluster each write anew.
lint $(checks): test
peers: lint $(checks)
cluster: peers
tarball: prebuild.x64 prebuild.arm64 wasm
install-tarball install-pnpm jest emulate runtimes web wine: tarball
web: test
wine: mingw
neon: prebuild.arm64
# After the prebuild, its compile comes from the cache.
install-git: prebuild.x64
