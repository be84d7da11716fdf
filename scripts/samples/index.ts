// The files that the manual's examples read. Each is drawn from a known scene, against which the tests check answers.
import { copyFile, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { writeImage } from '../../lib/io/index.js';
import { drawPredictedIds, drawTrueIds } from './cell-ids.js';
import { drawCover } from './cover.js';
import { drawFrame, FRAMES } from './frames.js';
import { drawLesions } from './lesions.js';
import { drawPage } from './page.js';
import { drawScores } from './scores.js';
import { drawSprites } from './sprites.js';

export const IMAGES = join(__dirname, '..', '..', 'docs', 'images');

/** The manual shows these as they are, so they are kept with its pictures. */
const SHOWN = ['sample.png', 'islands.png'];

export async function writeSamples(folder: string): Promise<void> {
  const drawn = {
    'truth.png': drawTrueIds(),
    'predicted.png': drawPredictedIds(),
    'page.png': await drawPage(),
    'sheet.png': await drawSprites(),
    'scores.npy': drawScores(),
    'cover.tif': drawCover(),
    'scan.nii.gz': drawLesions(),
    ...Object.fromEntries(FRAMES.map((frame) => [`frame-${frame}.png`, drawFrame(frame)])),
  };
  await mkdir(folder, { recursive: true });
  for (const name of SHOWN) await copyFile(join(IMAGES, name), join(folder, name));
  for (const [name, image] of Object.entries(drawn)) await writeImage(join(folder, name), image);
}
