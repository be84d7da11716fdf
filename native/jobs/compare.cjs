const { takes: t, gives: g } = require('../generate/kinds.cjs');

const wholes = g.array('uint32');
const pairs = { a: wholes, b: wholes, area: wholes, iou: g.array('float64') };

module.exports = {
  topic: 'measure',
  includes: ['measure/overlaps.h'],
  jobs: {
    overlaps: { takes: { a: t.labelImage, b: t.labelImage }, gives: pairs },
    match: {
      takes: { a: t.labelImage, b: t.labelImage, minIoU: t.number },
      gives: { ...pairs, missed: wholes, spurious: wholes, sumOfIoU: g.number },
    },
  },
};
