// Small calls of the public API that between them reach every native job.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const islets = require('islets');
const { toGrey, writeImage } = require('islets/io');
const { animateThreshold, colorize, overlay } = require('islets/plot');

function pattern(ArrayClass, shape, channels = 1) {
  const length = shape.width * shape.height * (shape.depth ?? 1) * channels;
  const data = new ArrayClass(length).map((_, index) => 60 * (((index * index) % 23) % 4));
  return { data, ...shape, channels };
}

const FLAT = { width: 13, height: 9 };
const grey = pattern(Uint8Array, FLAT);
const floats = pattern(Float32Array, FLAT);
const colour = pattern(Uint8Array, FLAT, 4);
const volume = pattern(Uint16Array, { width: 6, height: 5, depth: 4 });
const criteria = islets.allOf(islets.above(70), islets.not(islets.equals(180)));

function labelling(image) {
  islets.label(image, { join: 'equal', wrap: true });
  islets.label(image, { join: { tolerance: 60 } });
  islets.label(image, { criteria, gap: 2 });
  const result = islets.label(image, { criteria, stats: false });
  islets.label(image, { out: new Uint32Array(result.labels.length) });
  result.keepLargest(2).toMask();
  islets.label(image, { join: 'equal' }).toValues();
  islets.overlaps(result, result.clearBorder());
  islets.match(result, result.sortBySize(), { minIoU: 0.1 });
  islets.argmax({ data: image.data, width: image.data.length / 3, height: 1, classes: 3 });
  const { data, depth, height, ...layer } = image;
  const scanner = new islets.ComponentScanner({ ...layer, ...(depth && { height }), criteria });
  scanner.push(data);
  scanner.reset();
  scanner.push(data);
  scanner.end();
}

function graphs() {
  islets.label(grey, { connectivity: islets.Adjacency.circular(2) });
  const edges = { from: Uint32Array.of(0, 1, 4), to: Uint32Array.of(1, 2, 3) };
  islets.labelGraph({ nodeCount: 6, ...edges, weights: new Float64Array(6).fill(2) });
  islets.labelRgba(colour);
  islets.collectBlobs(colour);
  islets.visualizeBlobs(colour);
}

function measuring(image) {
  const labeling = islets.fromLabels(islets.label(image, { join: 'equal' }));
  islets.contacts(labeling);
  islets.expandLabels(islets.fillLabelHoles(islets.sieve(labeling, { minArea: 3 })), 2);
  colorize(labeling, { outlines: true, numbers: true });
  overlay(image, labeling, { range: [0, 200] });
  for (const name of islets.PROPERTY_NAMES) {
    try {
      islets.properties(labeling, [name], { intensity: image });
    } catch (error) {
      // Some are only for 2D images, and some only for volumes.
      if (error.code !== 'ERR_ISLETS_UNSUPPORTED') throw error;
    }
  }
  if (image.depth) return;
  islets.outlines(labeling, { simplify: 1 });
  islets.outlines(labeling, { simplify: 1, shared: true });
  islets.fromCocoRle(islets.toCocoRle(labeling));
  islets.fromCocoRle(islets.toCocoRle(labeling, { compressed: true }));
}

function masks(image) {
  const mask = islets.threshold(image, criteria);
  islets.otsu(image);
  islets.otsuThreshold(image);
  islets.hysteresis(image, 70, 130);
  islets.fillHoles(mask);
  islets.distanceTransform(mask);
  islets.gradient(image);
  islets.subtractBackground(islets.blur(image, 1), 2);
  islets.opening(mask, 1);
  islets.mergeParts(image.depth ? islets.octants(image) : islets.quadrants(image));
  if (image.depth) return islets.surfaceBorderPixels(mask);
  islets.borderPixels(mask);
  islets.sauvola(image);
  islets.canny(image);
  islets.horizon(image);
  islets.horizon(image, { criteria });
}

function regions(image) {
  const seeds = { object: [3, 40], background: [100] };
  islets.watershed(image);
  islets.watershed(image, seeds);
  islets.watershed(image, { markers: islets.label(image, { criteria }), mask: image });
  islets.splitTouching(image);
  islets.detectObjects(image);
  islets.minimumSpanningForest(image, 3);
  islets.orientedGeodesicStar(image, seeds);
  if (!image.depth) islets.background(image);
}

function topology(image) {
  islets.persistence(image);
  islets.peaks(image);
  islets.trajectories(image, { steps: 4 });
  if (!image.depth) islets.persistence(image, { dimension: 1 });
}

// labelZarr makes these calls on other threads, where they would not be seen.
function blocks() {
  const { callNative } = require('../../../dist/host/job.js');
  const jobs = require('../../../dist/label/blocks.jobs.js');
  const image = { ...volume, channels: 1 };
  const labels = { ...image, data: new Uint32Array(volume.data.length) };
  const [counts, strides] = [Uint32Array.of(2, 3, 4, 1), Uint32Array.of(30, 6, 1, 1)];
  const box = { sourceFirst: 1, sourceStrides: strides, targetStrides: strides, counts };
  callNative(jobs.copyBox({ source: volume.data, target: new Uint8Array(volume.data.byteLength), ...box }));
  const linking = { neighbourhood: { connectivity: 6 }, join: { kind: 'equal', tolerance: 0 } };
  const outputs = { out: labels.data, extents: new Uint32Array(8 * 120), sums: new Float64Array(3 * 120) };
  callNative(jobs.labelBlock({ foreground: { image }, ...linking, values: image, ...outputs }));
  const [own, other] = [labels.data.slice(0, 30), labels.data.slice(30, 60)];
  callNative(jobs.linkSides({ own, other, width: 6, freeSteps: 2 }));
  const chunk = {
    left: 4,
    top: 1,
    front: 0,
    chunk: { width: 3, height: 2, depth: 2 },
    out: new Uint32Array(24),
  };
  callNative(
    jobs.paintChunk({ labels, newLabels: new Uint32Array(256).fill(1), wordsPerLabel: 2, ...chunk }),
  );
}

async function files() {
  const folder = mkdtempSync(join(tmpdir(), 'islets-test-'));
  await animateThreshold(join(folder, 'rising.png'), floats, { steps: 3 });
  await writeImage(join(folder, 'colour.npy'), colour);
  rmSync(folder, { recursive: true });
}

exports.makeRealCalls = async () => {
  for (const image of [grey, floats, volume]) {
    for (const topic of [labelling, measuring, masks, regions, topology]) topic(image);
  }
  labelling(colour);
  graphs();
  require('../../../dist/host/job.js').callNative(
    require('../../../dist/host/trim.jobs.js').trimHeap({ spareBytes: 0 }),
  );
  blocks();
  toGrey(colour);
  islets.otsuThreshold(colour);
  new islets.ConvexPeel([0, 4, 4, 0, 1, 2, 3], [0, 0, 4, 4, 1, 3, 1]).peelTo(0.5);
  await files();
};
