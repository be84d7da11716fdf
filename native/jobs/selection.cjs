const { takes: t, gives: g } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'label',
  includes: [],
  jobs: {
    tabulate: { takes: { labels: t.image, count: t.whole('kMaxPixels') }, gives: g.stats },
    // With no newLabels, it makes a copy.
    renumber: {
      takes: { labels: t.image, newLabels: t.optional(t.array('uint32')), count: t.whole('kMaxPixels') },
      gives: { labels: g.array('uint32'), ...g.stats },
    },
    valuesOfLabels: {
      takes: { labels: t.array('uint32'), values: t.anyArray, channels: t.whole(4) },
      gives: { data: g.anyArray },
    },
    maskOfLabels: { takes: { labels: t.array('uint32') }, gives: { data: g.array('uint8') } },
  },
};
