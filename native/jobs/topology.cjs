const { takes: t, gives: g } = require('../generate/kinds.cjs');

const steps = t.whole(65536);
const wholes = g.array('uint32');
const reals = g.array('float64');

module.exports = {
  topic: 'topology',
  includes: ['image/plane.h', 'topology/persistence.h', 'topology/trajectories.h'],
  jobs: {
    persistence: {
      takes: {
        plane: t.plane,
        options: t.struct('PersistenceOptions', {
          order: t.choice('Order', ['ascending', 'descending']),
          connectivity: t.whole(),
          findsHoles: t.flag,
          minLifetime: t.number,
        }),
      },
      gives: {
        extreme: g.number,
        birth: reals,
        death: reals,
        birthIndex: g.array('int32'),
        deathIndex: g.array('int32'),
      },
    },
    peaks: {
      takes: { plane: t.plane, connectivity: t.whole(), minProminence: t.number },
      gives: { index: wholes, value: reals, prominence: reals },
    },
    evenThresholds: { takes: { plane: t.plane, steps }, gives: { thresholds: reals } },
    trajectories: {
      takes: {
        plane: t.plane,
        steps,
        options: t.struct('TrajectoryOptions', {
          connectivity: t.whole(),
          clearsBorder: t.flag,
          mostStates: t.whole('kMaxPixels'),
        }),
      },
      gives: {
        labels: wholes,
        thresholds: reals,
        count: g.number,
        // A row for each state.
        trajectory: wholes,
        step: wholes,
        label: wholes,
        area: wholes,
        max: reals,
        left: wholes,
        top: wholes,
        width: wholes,
        height: wholes,
        front: g.optional(wholes),
        depth: g.optional(wholes),
      },
    },
    convexLayers: {
      takes: { x: t.array('float64'), y: t.array('float64'), wanted: t.whole() },
      gives: { corners: wholes, ends: wholes },
    },
  },
};
