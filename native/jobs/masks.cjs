const { takes: t, gives: g } = require('../generate/kinds.cjs');

const { plane, foreground } = t;
const mask = { data: g.array('uint8') };
const floats = { data: g.array('float32') };
const horizon = { borderLength: t.whole(), offset: t.number };
const points = { points: g.array('float64') };

module.exports = {
  topic: 'masks',
  includes: ['image/plane.h', 'masks/edges.h', 'masks/sauvola.h'],
  jobs: {
    threshold: { takes: { foreground }, gives: mask },
    otsuThresholds: {
      takes: { plane, mask: t.optional(foreground), isByChannel: t.flag },
      gives: { thresholds: g.array('float64') },
    },
    otsu: { takes: { plane, mask: t.optional(foreground), isByChannel: t.flag }, gives: mask },
    sauvola: {
      takes: {
        plane,
        settings: t.struct('SauvolaSettings', { window: t.whole(), k: t.number, range: t.number }),
      },
      gives: mask,
    },
    hysteresis: { takes: { plane, lower: t.number, higher: t.number }, gives: mask },
    fillHoles: { takes: { foreground, neighbourhood: t.neighbourhood, maxArea: t.whole() }, gives: mask },
    borderPixels: {
      takes: { plane, triples: t.array('int32'), keepsValues: t.flag },
      gives: { data: g.anyArray },
    },
    surfaceBorderPixels: { takes: { plane }, gives: { data: g.anyArray } },
    distanceTransform: { takes: { foreground, spacing: t.spacing }, gives: floats },
    gradient: { takes: { plane, sigma: t.number }, gives: floats },
    canny: {
      takes: {
        plane,
        settings: t.struct('CannySettings', {
          sigma: t.number,
          lower: t.number,
          higher: t.number,
          areQuantiles: t.flag,
        }),
      },
      gives: mask,
    },
    horizonByThreshold: { takes: { plane, threshold: t.number, ...horizon }, gives: points },
    horizonByCriteria: { takes: { dark: foreground, ...horizon }, gives: points },
  },
};
