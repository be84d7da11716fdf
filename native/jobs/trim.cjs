const { takes: t } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'host',
  includes: [],
  jobs: {
    trimHeap: { takes: { spareBytes: t.whole() } },
  },
};
