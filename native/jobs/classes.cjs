const { takes: t, gives: g } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'label',
  includes: ['label/argmax.h'],
  jobs: {
    argmax: {
      takes: {
        scores: t.anyArray,
        shape: t.shape,
        classes: t.whole('kMaxPixels'),
        layout: t.choice('ScoreLayout', ['planar', 'interleaved']),
        nodata: t.optional(t.number),
      },
      gives: { data: g.anyArray },
    },
  },
};
