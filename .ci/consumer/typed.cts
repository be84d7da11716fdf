import islets = require('islets');
import pure = require('islets/pure');

const image = { data: Uint8Array.of(1, 0, 1), width: 3, height: 1 };
export const labels: Uint32Array = islets.label(image).labels;
export const count: number = pure.label(image).count;

// @ts-expect-error: there is no such connectivity.
islets.label(image, { connectivity: 5 });
