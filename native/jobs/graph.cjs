const { takes: t, gives: g } = require('../generate/kinds.cjs');

const rgba = t.writableArray('uint8');

module.exports = {
  topic: 'graph',
  includes: [],
  jobs: {
    labelGraph: {
      takes: {
        nodeCount: t.whole('kMaxPixels'),
        from: t.anyArray,
        to: t.anyArray,
        weights: t.optional(t.anyArray),
      },
      gives: { labels: g.array('uint32'), sizes: g.array('float64') },
    },
    labelRgba: {
      takes: { rgba, shape: t.shape, mostBlobs: t.whole() },
      gives: { sizes: g.array('float64') },
    },
    collectBlobs: {
      takes: { rgba: t.array('uint8') },
      gives: { ids: g.array('uint32'), sizes: g.array('uint32') },
    },
    visualizeBlobs: { takes: { rgba } },
  },
};
