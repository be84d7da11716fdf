// What can be labelled: a Zarr where it lies, or a stream of samples, which is first copied into one.
import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { callNative } from '../host/job.js';
import { pixelCount } from '../image/image.js';
import { ARRAY_CLASSES, allocate } from '../image/pixel-array.js';
import { copyPlace } from '../image/place.js';
import { product } from '../io/axes.js';
import type { ImageStream } from '../io/open-stream.js';
import { sizeOf } from '../io/samples.js';
import type { Choice } from '../io/settings.js';
import { inParallel } from '../io/zarr/in-parallel.js';
import { RUN_FOLDER } from '../io/zarr/location.js';
import { describeVersion2 } from '../io/zarr/metadata.js';
import { openStore } from '../io/zarr/open-store.js';
import type { Store } from '../io/zarr/store.js';
import { chunkSidesOf, findVolume, sidesOf, type Triple, type Volume } from '../io/zarr/volume.js';
import * as jobs from '../label/blocks.jobs.js';
import { Grid, mapAxes } from './grid.js';
import { arrayDocument, type Frame } from './output.js';
import { toJson } from './plan.js';

export interface Source {
  /** Where it lies. A pipe has no location. */
  location: string | undefined;
  frame: Frame;
  volume: Volume;
  nodata?: number;
  /** What the chunks of the labels follow. */
  chunk: Triple;
  /** Only for a stream: writes it to where `volume` says in the run's home, a layer at a time. */
  copy?: { layers: number; to(home: Store, onLayer: () => void): Promise<void> };
}

const COPY_KEY = `${RUN_FOLDER}/input`;
// A wrong address should not keep anyone waiting long.
export const OPENING_PATIENCE = 10_000;
const MOST_LAYER_BYTES = 2 ** 26;
const CHUNKS = { image: [1, 1024, 1024], volume: [64, 128, 128] };
const WRITES_AT_ONCE = 8;

export async function openZarrSource(
  location: string,
  choice: Choice,
  signal?: AbortSignal,
): Promise<Source> {
  const volume = await findVolume(openStore(location, { signal, patience: OPENING_PATIENCE }), choice);
  const { width, height, depth, spacing, unit, translation } = volume;
  const frame = { width, height, depth, spacing, unit, translation };
  return { location, frame, volume, chunk: chunkSidesOf(volume) };
}

export function inputOf({ location, copy }: Source, home: string): string {
  return copy || location === undefined ? home : location;
}

/** The stream is cut into layers as thick as a chunk, or thinner where those would be too large. */
export function streamSource(opened: ImageStream, location: string | undefined): Source {
  const { width, height, depth, channels, type, spacing, nodata, stream } = opened;
  const whole = sidesOf(opened);
  const axis = whole[0] > 1 ? 0 : 1;
  const pixelBytes = channels * sizeOf(type);
  const chunk = mapAxes((along) =>
    Math.max(1, Math.min(whole[along], CHUNKS[axis === 0 ? 'volume' : 'image'][along])),
  );
  const stored: Triple = [...chunk];
  const rowBytes = product(whole.slice(axis + 1)) * pixelBytes;
  while (stored[axis] > 1 && stored[axis] * rowBytes > MOST_LAYER_BYTES)
    stored[axis] = Math.ceil(stored[axis] / 2);
  const document = arrayDocument(
    [...whole, channels],
    [...stored, channels],
    `<${type[0]}${sizeOf(type)}`,
    'zlib',
  );
  const volume: Volume = {
    array: { path: COPY_KEY, file: '.zarray', ...describeVersion2(document) },
    axes: [depth === undefined ? 0 : 'z', 'y', 'x', 'sample'],
    ...{ width, height, depth, channels },
  };

  async function writeLayer(home: Store, bytes: Uint8Array, layer: number): Promise<void> {
    const source = new ARRAY_CLASSES[type](bytes.buffer, 0, bytes.length / sizeOf(type));
    const sides = whole.with(axis, bytes.length / rowBytes) as Triple;
    const stridesOf = ([, down, across]: Triple) =>
      Uint32Array.of(down * across * channels, across * channels, channels, 1);
    const chunks = new Grid(sides, stored);
    await inParallel(chunks.size, WRITES_AT_ONCE, async (index) => {
      const box = chunks.box(index);
      const target = allocate(Uint8Array, product(stored) * pixelBytes);
      const sourceFirst = (box.origin[1] * width + box.origin[2]) * channels;
      const counts = Uint32Array.of(...box.sides, channels);
      const [sourceStrides, targetStrides] = [stridesOf(sides), stridesOf(stored)];
      callNative(jobs.copyBox({ source, sourceFirst, sourceStrides, target, targetStrides, counts }));
      const place = box.origin.map((at, along) => (along === axis ? layer : at / stored[along]));
      await home.put([COPY_KEY, ...place, 0].join('/'), await promisify(deflate)(target, { level: 1 }));
    });
  }

  async function copyTo(home: Store, onLayer: () => void): Promise<void> {
    await home.put(`${COPY_KEY}/.zarray`, toJson(document));
    if (pixelCount(opened) === 0) return;
    const held = allocate(Uint8Array, stored[axis] * rowBytes);
    let [filled, layer] = [0, 0];
    for await (const piece of stream as AsyncIterable<Uint8Array>) {
      for (let from = 0; from < piece.length; ) {
        const taken = piece.subarray(from, from + held.length - filled);
        held.set(taken, filled);
        [from, filled] = [from + taken.length, (filled + taken.length) % held.length];
        if (filled > 0) continue;
        await writeLayer(home, held, layer++);
        onLayer();
      }
    }
    if (filled > 0) await writeLayer(home, held.subarray(0, filled), layer);
  }

  const frame = copyPlace(opened, { width, height, depth, spacing: spacing && Array.from(spacing) });
  return {
    location,
    frame,
    volume,
    nodata,
    chunk,
    copy: { layers: Math.ceil(whole[axis] / stored[axis]), to: copyTo },
  };
}
