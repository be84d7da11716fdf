// Decodes, labels and measures, so that the page stays responsive.
import * as islets from '../../dist/web/index.mjs';

/**
 * @typedef {{ automatic: boolean, threshold: number, dark: boolean, minArea: number }} Settings
 * @typedef {Record<string, Uint32Array | Float64Array>} Table Columns indexed by label.
 */

/** @type {ImageData} */
let image;
/** @type {islets.Labeling | undefined} Kept, so that a new least area does not detect again. */
let detected;
/** @type {islets.Labeling} */
let shown;

/** @param {Settings} settings */
function find({ automatic, threshold, dark }) {
  if (automatic) {
    detected ??= islets.detectObjects(image);
    return detected;
  }
  const { above, allOf, not } = islets;
  const level = dark ? not(above(threshold)) : above(threshold);
  return islets.label(image, { criteria: allOf(level, above(0, { channel: 'alpha' })) });
}

/** @returns {Table} */
function measure() {
  const { area, centroidX: x, centroidY: y } = shown.stats;
  return { area, x, y, ...islets.properties(shown, ['equivalentDiameter', 'perimeter', 'circularity']) };
}

function draw() {
  const picture = new ImageData(image.width, image.height);
  picture.data.set(islets.overlay(image, shown, { opacity: 0.25, channels: 4 }).data);
  return picture;
}

const requests = {
  /** @param {Blob} file */
  async open(file) {
    const bitmap = await createImageBitmap(file);
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
    if (!context) throw new Error('The picture is too large for a canvas');
    context.drawImage(bitmap, 0, 0);
    image = context.getImageData(0, 0, bitmap.width, bitmap.height);
    bitmap.close();
    detected = undefined;
    return Math.floor(islets.otsuThreshold(image, { channel: 'luma' }));
  },

  /** @param {Settings} settings */
  label(settings) {
    shown = find(settings).removeSmall({ minArea: settings.minArea });
    const { count, labels, stats } = shown;
    return { count, labels, stats, table: measure(), picture: draw() };
  },

  csv() {
    const table = measure();
    const lines = [`label,${Object.keys(table).join()}\n`];
    for (let label = 1; label <= shown.count; label++) {
      lines.push(`${label},${Object.values(table).map((column) => column[label])}\n`);
    }
    return new Blob(lines, { type: 'text/csv' });
  },

  svg: () => new Blob([islets.outlines(shown).toSvg()], { type: 'image/svg+xml' }),
};

/** @typedef {typeof requests} Requests */

/** @param {MessageEvent<[keyof Requests, never]>} event */
self.onmessage = async ({ data: [name, argument], ports: [reply] }) => {
  try {
    await islets.init();
    reply.postMessage({ result: await requests[name](argument) });
  } catch (error) {
    reply.postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
