// Runs the recipes of docs/guide.md, and draws their inputs beside what they made.
// After a build: npx tsx scripts/manual/guide-pictures.ts
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { argmax, type Image } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { colorize, overlay } from '../../lib/plot/index.js';
import { render } from '../samples/drawing.js';
import { FRAMES } from '../samples/frames.js';
import { IMAGES, writeSamples } from '../samples/index.js';
import { drawIslands } from '../samples/islands.js';
import { SPRITES } from '../samples/sprites.js';
import { BLOCKS, GUIDE, stepsOf } from './examples.js';
import { runStep } from './run.js';

// Inside the package, where a program can import it by name.
const FOLDER = join(IMAGES, '..', '..', 'output', 'guide');
const GAP = 12;
const TRACK_COLOURS = ['#ffb020', '#40c8ff', '#ff6090', '#70e070'];

const read = (name: string): Promise<Image> => readImage(join(FOLDER, name));

const toSharp = ({ data, width, height, channels = 1 }: Image) =>
  sharp(data, { raw: { width, height, channels: channels as 1 | 2 | 3 | 4 } });

function runRecipe(title: string, language = 'js'): string {
  const blocks = BLOCKS.filter((block) => block.page === GUIDE && block.section.startsWith(title));
  const steps = blocks.filter((block) => block.language === language).flatMap(stepsOf);
  return steps.map((step) => runStep(step, FOLDER)).join('');
}

async function enlarged(image: Image, scale: number): Promise<Image> {
  const resized = toSharp(image).resize(image.width * scale, null, { kernel: 'nearest' });
  const { data, info } = await resized.raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels: info.channels };
}

/** Side by side, in few colours, since noise hardly compresses. */
async function save(name: string, panels: Image[], colours = 16): Promise<void> {
  const height = Math.max(...panels.map((panel) => panel.height));
  const layers = [];
  let left = 0;
  for (const panel of panels) {
    const top = Math.floor((height - panel.height) / 2);
    layers.push({ input: await toSharp(panel).png().toBuffer(), left, top });
    left += panel.width + GAP;
  }
  await sharp({ create: { width: left - GAP, height, channels: 3, background: 'white' } })
    .composite(layers)
    .png({ colours, dither: 0, compressionLevel: 9 })
    .toFile(join(IMAGES, `guide-${name}.png`));
}

async function drawCount(): Promise<void> {
  runRecipe('Count');
  await save('count', [await read('sample.png'), await read('found.png')], 256);
}

async function drawWords(): Promise<void> {
  runRecipe('Clean');
  await save('words', [await read('page.png'), await read('words.png')], 256);
}

async function drawSprites(): Promise<void> {
  runRecipe('Cut');
  const sheet = await read('sheet.png');
  const arrow = await render({ width: 60, height: 20 }, '<path d="M8 8h30V2l14 8l-14 8v-6H8z" fill="#888"/>');
  const crops = await Promise.all(SPRITES.map((_, index) => read(`sprites/sheet-${index + 1}.png`)));
  await save('sprites', [sheet, arrow, ...crops], 256);
}

async function drawModel(): Promise<void> {
  runRecipe('Post-process');
  const { data, width, height, depth = 1 } = await read('scores.npy');
  await save('model', [
    colorize(argmax({ data, width, height, classes: depth })),
    colorize(await read('classes.png')),
  ]);
}

async function drawGeoJson(): Promise<void> {
  runRecipe('Turn');
  const scale = 3;
  const cover = await read('cover.tif');
  const [left, metres, , top] = cover.transform ?? [];
  const before = await enlarged(colorize(cover), scale);
  const { features } = JSON.parse(readFileSync(join(FOLDER, 'parcels.geojson'), 'utf8'));
  const parcels: { properties: { value: number }; geometry: { coordinates: number[][][] } }[] = features;
  const rings = parcels.map(({ geometry }) =>
    geometry.coordinates[0].map(([x, y]) => [((x - left) * scale) / metres, ((top - y) * scale) / metres]),
  );
  const polygons = parcels.map(({ properties }, index) => {
    const { data } = colorize({ data: Uint8Array.of(properties.value), width: 1, height: 1 });
    return `<polygon points="${rings[index].join(' ')}" fill="rgb(${data.join()})" stroke="#000"/>`;
  });
  const vertices = rings.flat().map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.5"/>`);
  await save('geojson', [before, await render(before, [...polygons, ...vertices].join(''))]);
}

async function drawLesions(): Promise<void> {
  runRecipe('Measure');
  const [scan, lesions] = [await read('scan.nii.gz'), await read('lesions.nii.gz')];
  const panels = [
    overlay(scan, lesions, { slice: 12, opacity: 0, outlines: false }),
    overlay(scan, lesions, { slice: 12, numbers: true }),
  ];
  await save('lesions', await Promise.all(panels.map((panel) => enlarged(panel, 2))), 256);
}

async function drawScore(): Promise<void> {
  runRecipe('Score', 'console');
  await save('score', [await read('errors.png')], 256);
}

async function drawTracks(): Promise<void> {
  const rows = runRecipe('Follow')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const frames = await Promise.all(FRAMES.map((frame) => read(`frame-${frame}.png`)));
  const fading = frames[0].data.map(
    (_, index) => 25 * (1 + frames.findLastIndex(({ data }) => data[index] > 0)),
  );
  const ground = await toSharp({ ...frames[0], data: fading })
    .png()
    .toBuffer();
  const lines = TRACK_COLOURS.map((colour, index) => {
    const points = rows.filter(([, track]) => track === index + 1).map(([, , x, y]) => [x, y]);
    const dots = points.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="3" fill="${colour}"/>`);
    return `<polyline points="${points.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>${dots.join('')}`;
  });
  const { width, height } = frames[0];
  const image = `<image width="${width}" height="${height}" href="data:image/png;base64,${ground.toString('base64')}"/>`;
  await save('tracks', [await render(frames[0], image + lines.join(''))], 256);
}

async function main(): Promise<void> {
  writeFileSync(join(IMAGES, 'islands.png'), await drawIslands());
  await writeSamples(FOLDER);
  const drawings = [
    drawCount,
    drawWords,
    drawSprites,
    drawModel,
    drawGeoJson,
    drawLesions,
    drawScore,
    drawTracks,
  ];
  for (const draw of drawings) await draw();
}

void main();
