const { takes: t, gives: g } = require('../generate/kinds.cjs');

const number = t.optional(t.number);

module.exports = {
  topic: 'regions',
  includes: ['regions/detect_objects.h'],
  jobs: {
    detectObjects: {
      takes: {
        picture: t.struct('Picture', { image: t.image, nodata: number, spacing: t.spacing }),
        settings: t.struct('DetectSettings', {
          source: number,
          isBright: t.optional(t.flag),
          split: t.flag,
          diameter: number,
          minContrast: number,
          minArea: number,
        }),
      },
      gives: {
        count: g.number,
        labels: g.array('uint32'),
        source: g.number,
        isBright: g.number,
        diameter: g.optional(g.number),
        minContrast: g.optional(g.number),
        minArea: g.optional(g.number),
      },
    },
  },
};
