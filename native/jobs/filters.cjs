const { takes: t, gives: g } = require('../generate/kinds.cjs');

const { plane } = t;
const floats = { data: g.array('float32') };

module.exports = {
  topic: 'masks',
  includes: ['image/plane.h', 'masks/morphology.h', 'masks/subtract_background.h'],
  jobs: {
    blur: { takes: { plane, sigmaX: t.number, sigmaY: t.number, sigmaZ: t.number }, gives: floats },
    subtractBackground: {
      takes: {
        plane,
        reachX: t.whole(),
        reachY: t.whole(),
        reachZ: t.whole(),
        contrast: t.choice('Contrast', ['bright', 'dark']),
      },
      gives: floats,
    },
    morph: {
      takes: {
        mask: t.foreground,
        operation: t.choice('Morphology', ['dilate', 'erode', 'opening', 'closing']),
        radius: t.number,
        spacing: t.spacing,
      },
      gives: { data: g.array('uint8') },
    },
  },
};
