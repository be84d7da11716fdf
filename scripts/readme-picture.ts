// Draws the README's picture: the sample beside its overlay. After a build: npx tsx scripts/readme-picture.ts
import { join } from 'node:path';
import sharp from 'sharp';
import { drawSamplePicture } from './sample-picture.js';

const { above, label }: typeof import('../lib/index.js') = require('../dist');
const { readImage }: typeof import('../lib/io/index.js') = require('../dist/io');
const { overlay }: typeof import('../lib/plot/index.js') = require('../dist/plot');

const GAP = 12;

async function main(): Promise<void> {
  const sample = await drawSamplePicture();
  const image = await readImage(sample);
  const islands = label(image, { criteria: above(128) });
  const { data, width, height } = overlay(image, islands, { numbers: true, opacity: 0.6 });
  await sharp(data, { raw: { width, height, channels: 3 } })
    .extend({ left: width + GAP, background: 'white' })
    .composite([{ input: sample, left: 0, top: 0 }])
    .png({ colours: 256, dither: 0 })
    .toFile(join(__dirname, '..', 'docs', 'images', 'islands.png'));
}

void main();
