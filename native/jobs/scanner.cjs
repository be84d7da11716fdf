const { takes: t, gives: g } = require('../generate/kinds.cjs');

const scanner = t.handle('Scanner');
// For each component: its area; the least, the greatest and the mean coordinate of each axis; and, for the equal
// join, its value.
const records = g.array('float64');

module.exports = {
  topic: 'label',
  includes: ['label/scanner.h'],
  jobs: {
    openScanner: {
      takes: {
        layer: t.shape,
        type: t.sampleType,
        channels: t.whole(),
        program: t.optional(t.array('float64')),
        neighbourhood: t.neighbourhood,
        join: t.join,
      },
      gives: { scanner: g.handle('Scanner') },
    },
    pushToScanner: { takes: { scanner, chunk: t.borrowedArray }, gives: { records } },
    endScanner: { takes: { scanner }, gives: { records } },
    resetScanner: { takes: { scanner } },
  },
};
