const { takes: t, gives: g } = require('../generate/kinds.cjs');

module.exports = {
  topic: 'image',
  includes: ['image/grey.h'],
  jobs: {
    copySamples: { takes: { image: t.image }, gives: { data: g.anyArray } },
    toGrey: {
      takes: {
        image: t.image,
        method: t.choice('GreyMethod', ['luma', 'mean', 'premultiplied16']),
        type: t.sampleType,
        nodata: t.optional(t.struct('MissingGrey', { given: t.number, written: t.number })),
      },
      gives: { data: g.anyArray },
    },
  },
};
