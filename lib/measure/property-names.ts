interface Needs {
  /** Left out, the property has a meaning in both. */
  dimensions?: 2 | 3;
  intensity?: true;
}

const NEEDS = {
  area: { dimensions: 2 },
  perimeter: { dimensions: 2 },
  circularity: { dimensions: 2 },
  equivalentDiameter: {},
  extent: {},
  majorAxis: {},
  middleAxis: { dimensions: 3 },
  minorAxis: {},
  eccentricity: { dimensions: 2 },
  orientation: { dimensions: 2 },
  convexArea: { dimensions: 2 },
  solidity: { dimensions: 2 },
  maxFeret: { dimensions: 2 },
  minFeret: { dimensions: 2 },
  euler: {},
  holes: { dimensions: 2 },
  volume: { dimensions: 3 },
  surfaceArea: { dimensions: 3 },
  min: { intensity: true },
  max: { intensity: true },
  mean: { intensity: true },
  std: { intensity: true },
  weightedCentroidX: { intensity: true },
  weightedCentroidY: { intensity: true },
  weightedCentroidZ: { dimensions: 3, intensity: true },
  sum: { intensity: true },
  median: { intensity: true },
  smoothSurfaceArea: { dimensions: 3 },
  sphericity: { dimensions: 3 },
} satisfies Record<string, Needs>;

/** What `properties` can measure. docs/measure.md defines each. */
export type PropertyName = keyof typeof NEEDS;

/** Every name that `properties` knows. */
export const PROPERTY_NAMES: readonly PropertyName[] = Object.freeze(Object.keys(NEEDS) as PropertyName[]);

export function needsOf(name: PropertyName): Needs {
  return NEEDS[name];
}
