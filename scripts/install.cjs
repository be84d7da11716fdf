// The package's install script: compiles the addon, unless a binary that loads is already there.
const { availableParallelism } = require('node:os');
const { join } = require('node:path');

// Each compiler takes some hundreds of megabytes, and a container may show all its host's cores.
const MOST_JOBS = 8;

// For a git URL, npm installs twice: first in a scratch clone, from which it packs no binary.
const { _PACOTE_NO_PREPARE_, npm_config_local_prefix } = process.env;
const isScratchClone = Boolean(_PACOTE_NO_PREPARE_) && npm_config_local_prefix === join(__dirname, '..');

if (!isScratchClone) {
  process.env.JOBS ??= String(Math.min(availableParallelism(), MOST_JOBS));
  require(require.resolve('node-gyp-build/bin.js'));
}
