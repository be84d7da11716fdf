import { join } from 'node:path';
import type { Image, PixelArray } from '../../lib/index.js';

import { printTargets } from '../labelling/report.js';
import { readCorpus } from '../support/corpus.js';
import { findPython, PythonPeer } from '../support/python.js';
import { printTable, type Settings, type Suite } from '../support/suite.js';
import { geometricMean, race, type Timed, timed, timedInReusedMemory } from '../support/timing.js';

const islets: typeof import('../../lib/index.js') = require('../../dist');
const { toGrey }: typeof import('../../lib/io/index.js') = require('../../dist/io');

const ONE = { threads: 1 };
const RADII = [2, 10, 50, 250];

interface Case {
  /** The target that it counts towards. */
  group: string;
  name: string;
  ours: () => Image;
  /** A function of bench/peers/filters.py, and its arguments. */
  theirs: [string, ...unknown[]];
  /** The most by which the two answers may differ, on average. */
  tolerance: number;
}

/** Photographs, mirrored out to four megapixels. */
function greysFor({ corpus, quick }: Settings): Image<Uint8Array>[] {
  const side = quick ? 256 : 2048;
  const ripples = new Uint8Array(side * side).map(
    (_, i) => 120 + 50 * (Math.sin((i % side) / 17) + Math.sin(i / side / 23)) + ((i * i) % 13),
  );
  const sources = corpus
    ? readCorpus(corpus, 'coins-grey', 'tissue-grey').map(({ image }) => image)
    : [{ data: ripples, width: side, height: side }];
  const mirrored = (at: number, length: number): number =>
    Math.min(at % (2 * length), 2 * length - 1 - (at % (2 * length)));
  return sources.map(({ data, width, height }) => ({
    data: ripples.map(
      (_, i) => data[mirrored(i % side, width) + width * mirrored(Math.floor(i / side), height)],
    ),
    width: side,
    height: side,
  }));
}

function coloured(grey: Image<Uint8Array>, channels: number): Image {
  const data = new Uint8Array(grey.data.length * channels).map(
    (_, i) => grey.data[Math.floor(i / channels)] ^ (37 * (i % channels)),
  );
  return { ...grey, data, channels };
}

function* casesFor(grey: Image<Uint8Array>): Generator<Case> {
  for (const name of ['RGB', 'RGBA']) {
    const image = coloured(grey, name.length);
    yield { group: 'toGrey', name, ours: () => toGrey(image, ONE), theirs: ['grey', image], tolerance: 0.05 };
  }
  const deep = { ...grey, data: new Uint16Array(grey.data).map((value, i) => value * 16 + (i % 13)) };
  for (const image of [grey, deep]) {
    const name = `${8 * image.data.BYTES_PER_ELEMENT} bits`;
    yield {
      group: 'otsu',
      name,
      ours: () => islets.otsu(image, ONE),
      theirs: ['otsu', image],
      tolerance: 1e-3,
    };
  }
  const floats = { ...grey, data: new Float32Array(grey.data) };
  for (const sigma of [1, 2, 8]) {
    const ours = () => islets.blur(floats, sigma, ONE);
    yield { group: 'blur', name: `σ ${sigma}`, ours, theirs: ['blur', floats, sigma], tolerance: 1e-3 };
  }
  for (const radius of RADII) {
    const ours = () => islets.subtractBackground(grey, radius, ONE);
    const name = `radius ${radius}`;
    yield { group: 'subtractBackground', name, ours, theirs: ['top_hat', grey, radius], tolerance: 0 };
  }
  const mask = islets.otsu(grey);
  for (const name of ['dilate', 'erode', 'opening', 'closing'] as const) {
    const ours = () => islets[name](mask, 10, ONE);
    // OpenCV's ellipse is a little fuller than the disc.
    yield { group: 'morphology', name, ours, theirs: ['morph', mask, name, 10], tolerance: 0.05 };
  }
}

async function raceCase({ group, name, ours, theirs, tolerance }: Case, rounds: number, peer?: PythonPeer) {
  const contenders: Record<string, Timed> = { islets: timedInReusedMemory(ours) };
  if (peer) {
    const { data } = ours();
    const wanted = await peer.call<PixelArray>('answer', ...theirs);
    let error = 0;
    for (let i = 0; i < data.length; i++) error += Math.abs(data[i] - wanted[i]);
    if (!(error <= tolerance * data.length)) throw new Error(`${group}, ${name} differs from OpenCV's`);
    contenders.opencv = await peer.timed(...theirs);
  }
  const times = await race(contenders, rounds);
  await peer?.forget();
  const { uncollected } = await race({ uncollected: timed(ours) }, rounds);
  return { group, name: `${group}, ${name}`, ours: times.islets, theirs: times.opencv, uncollected };
}

type Row = Awaited<ReturnType<typeof raceCase>>;

function report(results: Row[], hasPeer: boolean): void {
  const rows = [...new Set(results.map(({ name }) => name))].map((name) => {
    const same = results.filter((row) => row.name === name);
    const [ours, theirs, uncollected] = (['ours', 'theirs', 'uncollected'] as const).map((who) =>
      geometricMean(same.map((row) => row[who])),
    );
    return { ...same[0], ours, theirs, uncollected };
  });
  printTable(
    'Filters on one thread, ms. Each result is freed before the next call',
    ['function', 'islets', 'OpenCV', 'speed-up', 'islets, with no collection between calls'],
    rows.map(({ name, ours, theirs, uncollected }) => [
      name,
      ours,
      ...(hasPeer ? [theirs, theirs / ours] : ['–', '–']),
      uncollected,
    ]),
  );
  const inGroup = (group: string) => rows.filter((row) => row.group === group);
  const worstShare = (group: string) => Math.max(...inGroup(group).map(({ ours, theirs }) => ours / theirs));
  const byRadius = inGroup('subtractBackground').map(({ ours }) => ours);
  const known = (ratio: number) => (hasPeer ? ratio : undefined);
  printTargets('Targets, each on its worst row', [
    { what: "toGrey, times OpenCV's time", measured: known(worstShare('toGrey')), under: 1.2 },
    { what: "otsu, times OpenCV's time", measured: known(worstShare('otsu')), under: 1.2 },
    { what: 'blur on Float32, times as fast', measured: known(1 / worstShare('blur')), atLeast: 1 },
    {
      what: 'morphology at radius 10, times as fast',
      measured: known(1 / worstShare('morphology')),
      atLeast: 3,
    },
    {
      what: `subtractBackground, times its time at radius ${RADII[0]}`,
      measured: Math.max(...byRadius.slice(1)) / byRadius[0],
      under: 1.25,
    },
  ]);
}

export const run: Suite = async (settings) => {
  const python = findPython('cv2');
  if (!python) console.log('\nNo Python has OpenCV (cv2), so the filters are timed alone.');
  const peer = python ? new PythonPeer(python, join(__dirname, '..', 'peers', 'filters.py')) : undefined;
  const results: Row[] = [];
  try {
    for (const grey of greysFor(settings)) {
      for (const one of casesFor(grey)) results.push(await raceCase(one, settings.quick ? 1 : 7, peer));
    }
  } finally {
    peer?.close();
  }
  report(results, peer !== undefined);
};
