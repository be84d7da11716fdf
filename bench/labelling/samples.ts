import { readCorpus, type Sample } from '../support/corpus.js';
import type { Settings } from '../support/suite.js';
import type { Picture } from './contender.js';
import { blobs, checkerboard, noise, reframed } from './images.js';

const SIDE = { full: 2048, quick: 256 };
const VOLUME_SIDE = { full: 160, quick: 48 };

const over = (cut: number) => (level: number) => (level > cut ? 255 : 0);
const banded = (level: number): number => Math.floor(level * 8);

/** What stands in for each group of the corpus when there is none. */
const GENERATED = {
  real: {
    specks: (side) => blobs(side, 8, over(0.78)),
    grains: (side) => blobs(side, 12, over(0.5)),
    patches: (side) => blobs(side, 48, over(0.5)),
  },
  noise: {
    'noise-d50-g1': (side) => noise(side, 50, 1),
    'noise-d50-g4': (side) => noise(side, 50, 4),
  },
  worst: { checkerboard },
  multi: { bands: (side) => blobs(side, 48, banded) },
  real3d: { sponge: (side) => blobs(side, 16, over(0.6), true) },
  noise3d: { 'noise3d-d30-g1': (side) => noise(side, 30, 1, true) },
  multi3d: { shells: (side) => blobs(side, 48, banded, true) },
} satisfies Record<string, Record<string, (side: number) => Picture>>;

export type Group = keyof typeof GENERATED;

export const sideFor = ({ quick }: Settings): number => SIDE[quick ? 'quick' : 'full'];

function samplesOf(settings: Settings, group: Group): Sample[] {
  const { corpus, quick } = settings;
  if (!corpus) {
    const side = group.endsWith('3d') ? VOLUME_SIDE[quick ? 'quick' : 'full'] : sideFor(settings);
    return Object.entries(GENERATED[group]).map(([name, make]) => ({ name, group, image: make(side) }));
  }
  const all = readCorpus(corpus, group);
  if (!quick) return all;
  return all.slice(0, 1).map((sample) => (sample.image.depth ? sample : resized(sample, SIDE.quick)));
}

/** The images of these groups, from the corpus or generated. */
export function samples(settings: Settings, ...groups: Group[]): Sample[] {
  return groups.flatMap((group) => samplesOf(settings, group));
}

export function resized(sample: Sample, side: number): Sample {
  return { ...sample, image: reframed(sample.image, side) };
}
