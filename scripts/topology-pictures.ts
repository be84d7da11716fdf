// Draws the pictures of docs/topology.md. After a build: npx tsx scripts/topology-pictures.ts
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { starField } from './star-field.js';

const { peaks, persistence }: typeof import('../lib/index.js') = require('../dist');
const {
  animateThreshold,
  plotLandscape,
  plotPersistence,
}: typeof import('../lib/plot/index.js') = require('../dist/plot');

const folder = join(__dirname, '..', 'docs', 'images');
const pathOf = (name: string): string => join(folder, `topology-${name}.png`);
const savePng = (name: string, png: Uint8Array) =>
  sharp(png).png({ colours: 64, dither: 0 }).toFile(pathOf(name));

async function main(): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const image = starField(240, 180);
  const { data, width, height } = image;
  const rings = peaks(image, { minProminence: 35 }).map(({ x, y }) => `<circle cx="${x}" cy="${y}" r="13"/>`);
  const marks = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <g fill="none" stroke="#ffb020" stroke-width="1.5">${rings.join('')}</g>
  </svg>`;
  const sky = sharp(data, { raw: { width, height, channels: 1 } }).toColourspace('srgb');
  await savePng(
    'peaks',
    await sky
      .composite([{ input: Buffer.from(marks) }])
      .png()
      .toBuffer(),
  );
  await animateThreshold(pathOf('threshold'), image, { steps: 24, delay: 200 });

  const diagram = persistence(image);
  await savePng('diagram', await (await plotPersistence(diagram)).toPng());
  await savePng('landscape', await (await plotLandscape(diagram, { depths: [0, 1, 3, 6, 12] })).toPng());
}

void main();
