import { above, type Component, type Labeling, labelAsync } from 'islets';
import { readImage } from 'islets/io';
import { colorize } from 'islets/plot';

const image = await readImage('picture.png');
const result: Labeling = await labelAsync(image, { criteria: above(0), signal: AbortSignal.timeout(1000) });
export const largest: Component | undefined = result.largest();
export const picture = colorize(result);

// @ts-expect-error: an async call has no `out`.
labelAsync(image, { out: result.labels });
