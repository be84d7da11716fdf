// Jest runs each test file in a realm of its own, but loads the addon once, outside them all. What the addon makes
// would then fail `instanceof` and `toEqual`.

const CLASSES = globalThis as unknown as Record<string, { prototype: object } | undefined>;

export function isOfAnotherRealm(array: unknown[]): boolean {
  return Object.getPrototypeOf(array) !== Array.prototype;
}

/** Gives an object, error or typed array this realm's prototype. */
function rehome(value: object): void {
  const Class = CLASSES[value.constructor.name];
  if (Class) Object.setPrototypeOf(value, Class.prototype);
}

/** Makes a job's result or error this realm's own. */
export function adopt<Made>(made: Made): Made {
  for (const value of [made, ...Object.values(made as object)]) {
    if (typeof value === 'object') rehome(value);
  }
  return made;
}
