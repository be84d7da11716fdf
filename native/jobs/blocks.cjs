const { takes: t, gives: g } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'label',
  includes: [],
  jobs: {
    // `counts` and the strides are along z, y, x and the channels. The two arrays have elements of one size.
    copyBox: {
      takes: {
        source: t.borrowedArray,
        sourceFirst: t.whole(),
        sourceStrides: t.array('uint32'),
        target: t.writableArray('uint8'),
        targetStrides: t.array('uint32'),
        counts: t.array('uint32'),
      },
    },
    // For each label from 1: in `extents` its area, least x, y and z, greatest x, y and z, and first pixel; in
    // `sums` the sums of its x, y and z. If they have no room for `count` labels, they are left as they are.
    labelBlock: {
      takes: {
        foreground: t.foreground,
        neighbourhood: t.neighbourhood,
        join: t.join,
        values: t.optional(t.image),
        out: t.writableArray('uint32'),
        extents: t.writableArray('uint32'),
        sums: t.writableArray('float64'),
      },
      gives: { count: g.number },
    },
    linkSides: {
      takes: { own: t.array('uint32'), other: t.array('uint32'), width: t.whole(), freeSteps: t.whole(2) },
      gives: { pairs: g.array('uint32') },
    },
    paintChunk: {
      takes: {
        labels: t.image,
        newLabels: t.array('uint32'),
        wordsPerLabel: t.whole(2),
        left: t.whole(),
        top: t.whole(),
        front: t.whole(),
        chunk: t.shape,
        out: t.writableArray('uint32'),
      },
      gives: { isPainted: g.number },
    },
  },
};
