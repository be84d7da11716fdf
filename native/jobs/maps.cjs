// The jobs that make one label map of another, or of COCO masks.
const { takes: t, gives: g } = require('../generate/kinds.cjs');

const labeling = t.labelImage;
const labelsWithStats = { labels: g.array('uint32'), ...g.stats };

module.exports = {
  topic: 'measure',
  includes: ['measure/coco_rle.h', 'measure/sieve.h'],
  jobs: {
    sieve: {
      takes: {
        labeling,
        values: t.optional(t.anyArray),
        settings: t.struct('measure::SieveSettings', { minArea: t.whole(), connectivity: t.whole() }),
      },
      gives: { count: g.number, values: g.optional(g.anyArray), ...labelsWithStats },
    },
    fillLabelHoles: {
      takes: { labeling, connectivity: t.whole(), maxArea: t.whole() },
      gives: labelsWithStats,
    },
    expandLabels: { takes: { labeling, spacing: t.spacing, distance: t.number }, gives: labelsWithStats },
    fromCocoRle: {
      takes: {
        shape: t.shape,
        masks: t.struct('measure::CocoMasks', {
          items: t.array('uint32'),
          starts: t.array('uint32'),
          isCompressed: t.array('uint8'),
        }),
      },
      // For each label from 0, its mask's place from 1.
      gives: { places: g.array('uint32'), ...labelsWithStats },
    },
  },
};
