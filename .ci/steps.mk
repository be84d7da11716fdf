# The order of the scripts in steps/. A target such as prebuild.x64 runs "steps/prebuild.sh x64".
steps := dependencies packages test prebuild.x64 lint lint-scripts peers prebuild.arm64 lint-native \
  sanitize.address sanitize.thread tarball install-tarball install-git emulate runtimes mingw

.PHONY: all $(steps)
all: $(steps)

$(steps):
	@.ci/timed $@ .ci/steps/$(subst .,.sh ,$@)$(if $(suffix $@),,.sh)

test lint-native prebuild.x64 prebuild.arm64 mingw: dependencies
lint-scripts lint-native prebuild.arm64 peers sanitize.address emulate mingw: packages
# The examples are checked against the types in dist/, which the peers step writes anew.
lint: test
peers: lint
tarball: prebuild.x64 prebuild.arm64
install-tarball emulate runtimes: tarball
# After the prebuild, its compile comes from the cache.
install-git: prebuild.x64
