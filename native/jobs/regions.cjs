const { takes: t, gives: g } = require('../generate/kinds.cjs');

const { image, plane } = t;
const pixels = t.array('uint32');
const labels = g.array('uint32');
const mask = { data: g.array('uint8') };

module.exports = {
  topic: 'regions',
  includes: ['image/plane.h', 'regions/split_touching.h', 'regions/watershed.h'],
  jobs: {
    watershed: {
      takes: {
        plane,
        isInverted: t.flag,
        connectivity: t.whole(),
        mask: t.optional(t.foreground),
        // One kind of seed.
        radius: t.optional(t.number),
        seedMask: t.optional(t.foreground),
        markerImage: t.optional(image),
        markerList: t.optional(pixels),
        twoSides: t.optional(t.struct('seeds::ObjectAndBackground', { object: pixels, background: pixels })),
      },
      gives: { count: g.number, labels, cost: g.anyArray, values: g.optional(g.array('float64')) },
    },
    orientedGeodesicStar: {
      takes: { plane, object: pixels, background: pixels, alpha: t.number, beta: t.number },
      gives: mask,
    },
    minimumSpanningForest: {
      takes: { features: image, nodata: t.optional(t.number), regions: t.whole(), connectivity: t.whole() },
      gives: { labels },
    },
    background: { takes: { plane, edges: t.optional(t.foreground) }, gives: mask },
    splitTouching: {
      takes: {
        mask: t.foreground,
        settings: t.struct('SplitSettings', {
          spacing: t.spacing,
          minProminence: t.number,
          connectivity: t.whole(),
        }),
      },
      gives: { count: g.number, labels },
    },
  },
};
