const { takes: t, gives: g } = require('../generate/kinds.cjs');

const cuts = { cutX: t.whole(), cutY: t.whole(), cutZ: t.whole() };
/** @type {<Kind>(kind: Kind) => Record<string, Kind>} */
const eight = (kind) => Object.fromEntries(Array.from({ length: 8 }, (_, part) => [`part${part}`, kind]));

module.exports = {
  topic: 'masks',
  includes: [],
  jobs: {
    cutParts: { takes: { image: t.image, ...cuts }, gives: eight(g.anyArray) },
    joinParts: {
      takes: { shape: t.shape, channels: t.whole(4), ...cuts, ...eight(t.anyArray) },
      gives: { data: g.anyArray },
    },
  },
};
