import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeApng } from 'fast-png';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { animateThreshold } from '../../lib/plot/index.js';
import { draw } from '../support/images.js';
import { scratchProject } from '../support/project.js';

test('animateThreshold loops through a frame for each step', async () => {
  const path = join(scratchProject(), 'sweep.png');
  const image = draw('0123456789', '9876543210');
  const values = [...image.data];
  const writing = animateThreshold(path, image, { steps: 4, delay: 70 });
  image.data.fill(0);
  await writing;

  const { frames, numberOfPlays } = decodeApng(readFileSync(path), { checkCrc: true });
  expect(numberOfPlays).toBe(0);
  expect(frames.map(({ delayNumber, delayDenominator }) => delayNumber / delayDenominator)).toEqual(
    Array(4).fill(0.07),
  );
  // The decoder leaves the bits packed: two bytes a row.
  const bitsOf = ({ data }) =>
    values.map((_, index) => {
      const x = index % 10;
      return (data[2 * Math.floor(index / 10) + (x >> 3)] >> (7 - (x & 7))) & 1;
    });
  expect(frames.map(bitsOf)).toEqual([0, 3, 6, 9].map((t) => values.map((value) => Number(value >= t))));
  expect(new Set(await sharp(path).raw().toBuffer())).toEqual(new Set([255]));
});

test('animateThreshold leaves no file when it refuses or is stopped', async () => {
  const path = join(scratchProject(), 'sweep.png');
  const image = draw('12');
  const codeOf = (...args) => animateThreshold(...args).catch(({ code }) => code);
  expect(await codeOf(path, image, { steps: 1 })).toBe('ERR_ISLETS_INVALID_VALUE');
  expect(await codeOf(`${path}.gif`, image)).toBe('ERR_ISLETS_INVALID_VALUE');
  expect(await codeOf(path, { ...image, data: Float32Array.of(1, NaN) })).toBe('ERR_ISLETS_INVALID_VALUE');
  expect(await codeOf(path, { ...image, width: 1, depth: 2 })).toBe('ERR_ISLETS_UNSUPPORTED');
  expect(await codeOf(path, { data: new Uint8Array(), width: 0, height: 0 })).toBe('ERR_ISLETS_UNSUPPORTED');
  const stopped = animateThreshold(path, image, { steps: 65_536, signal: AbortSignal.timeout(20) });
  await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
  expect(existsSync(path)).toBe(false);
});
