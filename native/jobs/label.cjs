const { takes: t, gives: g } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'label',
  includes: [],
  jobs: {
    label: {
      takes: {
        foreground: t.foreground,
        neighbourhood: t.neighbourhood,
        join: t.join,
        gap: t.optional(t.array('int32')),
        values: t.optional(t.image),
        stats: t.flag,
        makesLabels: t.flag,
        out: t.optional(t.writableArray('uint32')),
        shortTable: t.optional(t.writableArray('float64')),
      },
      gives: {
        count: g.number,
        labels: g.optional(g.array('uint32')),
        ...g.stats,
        values: g.optional(g.anyArray),
      },
    },
  },
};
