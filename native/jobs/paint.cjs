const { takes: t, gives: g } = require('../generate/kinds.cjs');

const style = t.struct('PaintStyle', {
  opacity: t.whole('PaintStyle::kOpaque'),
  outline: t.choice('PaintStyle::Outline', ['none', 'ownColour', 'white']),
  numberScale: t.whole(64),
  boxes: t.flag,
});
const painting = { labels: t.image, noLabel: t.optional(t.number), style, hasAlpha: t.flag };
const byte = t.whole(255);
const rgb = { data: g.array('uint8') };

module.exports = {
  topic: 'paint',
  includes: ['paint/backdrop.h', 'paint/paint.h'],
  jobs: {
    colorize: { takes: { ...painting, red: byte, green: byte, blue: byte }, gives: rgb },
    overlay: {
      takes: {
        ...painting,
        image: t.image,
        nodata: t.optional(t.number),
        range: t.optional(t.struct('DisplayRange', { low: t.number, high: t.number })),
      },
      gives: rgb,
    },
  },
};
