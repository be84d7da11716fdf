const { takes: t, gives: g } = require('../generate/kinds.cjs');

const PROPERTIES =
  `area perimeter circularity equivalentDiameter extent majorAxis middleAxis minorAxis eccentricity
  orientation convexArea solidity maxFeret minFeret euler holes volume surfaceArea min max mean std
  weightedCentroidX weightedCentroidY weightedCentroidZ sum median smoothSurfaceArea sphericity`.split(/\s+/);

const labeling = t.labelImage;
const wholes = g.array('uint32');
const reals = g.array('float64');

module.exports = {
  topic: 'measure',
  includes: ['image/plane.h', 'measure/outlines.h', 'measure/properties.h'],
  jobs: {
    fromLabels: {
      takes: { plane: t.plane },
      gives: { count: g.number, labels: wholes, ids: g.anyArray, ...g.stats },
    },
    properties: {
      takes: {
        labeling,
        spacing: t.spacing,
        names: t.choices('measure::Property', PROPERTIES),
        intensity: t.optional(t.struct('measure::IntensitySource', { plane: t.plane, hasNodata: t.flag })),
      },
      gives: { columns: g.columns(PROPERTIES) },
    },
    outlines: {
      takes: {
        labeling,
        settings: t.struct('measure::OutlineSettings', { tolerance: t.number, isShared: t.flag }),
      },
      gives: {
        points: wholes,
        ringStarts: wholes,
        polygonStarts: wholes,
        outlineStarts: wholes,
        hullPoints: wholes,
        hullStarts: wholes,
        rectangles: reals,
      },
    },
    contacts: {
      takes: { labeling, spacing: t.spacing, mostAxes: t.whole(3) },
      gives: { a: wholes, b: wholes, faces: reals, area: reals },
    },
    cocoRle: { takes: { labeling, isCompressed: t.flag }, gives: { items: g.anyArray, starts: wholes } },
  },
};
