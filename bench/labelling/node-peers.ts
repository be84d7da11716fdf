import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Answer, BOX_FIELDS, type Contender, localRunner, type Task } from './contender.js';
import { reportMissing } from './missing.js';

// These packages may be absent, so the little that is used of them is typed here.
interface ImageJs {
  Mask: new (width: number, height: number, options: { data: Uint8Array }) => object;
  fromMask(mask: object, options: { allowCorners: boolean }): { getMap(): { data: Int32Array } };
}

interface Mat {
  data: Uint8Array;
  data32S: Int32Array;
  delete(): void;
}

interface OpenCv {
  Mat: new (...rowsColumnsAndType: number[]) => Mat;
  CV_8U: number;
  CV_32S: number;
  connectedComponents(image: Mat, labels: Mat, connectivity: number, type: number): number;
  connectedComponentsWithStats(
    image: Mat,
    labels: Mat,
    stats: Mat,
    centroids: Mat,
    connectivity: number,
    type: number,
  ): number;
}

const versions = new Set<string>();

/** The name and version of each package that has been used. */
export const nodePeerVersions = (): string[] => [...versions];

function ifInstalled(name: string, contender: (name: string) => Contender): Contender | undefined {
  const manifest = join(__dirname, '../node_modules', name, 'package.json');
  if (!existsSync(manifest)) return reportMissing(name, 'npm ci --prefix bench --ignore-scripts');
  versions.add(`${name} ${require(manifest).version}`);
  return contender(name);
}

/** Labels only. It has no way to skip the background's regions, or to reuse its output. */
export function imageJs(task: Task): Contender | undefined {
  const { image, connectivity } = task;
  return ifInstalled('image-js', (name) => ({
    task,
    makesGarbage: true,
    async start() {
      const { Mask, fromMask }: ImageJs = await import(name);
      const mask = new Mask(image.width, image.height, { data: image.data.map((value) => (value ? 1 : 0)) });
      return localRunner(
        () => fromMask(mask, { allowCorners: connectivity === 8 }),
        (regions) => ({ labels: regions.getMap().data }),
      );
    },
  }));
}

function boxesOf(stats: Int32Array): Int32Array {
  const boxes = new Int32Array(stats.length);
  for (let at = 0; at < stats.length; at += BOX_FIELDS) {
    const [left, top, width, height, area] = stats.subarray(at, at + BOX_FIELDS);
    boxes.set([area, left, top, left + width - 1, top + height - 1], at);
  }
  return boxes;
}

/** The image is already in WebAssembly's memory, and the labels stay there. */
export function opencvWasm(task: Task): Contender | undefined {
  const { image, connectivity } = task;
  return ifInstalled('opencv-wasm', (name) => ({
    task,
    start() {
      const { cv }: { cv: OpenCv } = require(name);
      const mats = [
        new cv.Mat(image.height, image.width, cv.CV_8U),
        new cv.Mat(),
        new cv.Mat(),
        new cv.Mat(),
      ];
      const [input, labels, stats, centroids] = mats;
      input.data.set(image.data);
      const work = task.stats
        ? () => cv.connectedComponentsWithStats(input, labels, stats, centroids, connectivity, cv.CV_32S)
        : () => cv.connectedComponents(input, labels, connectivity, cv.CV_32S);
      const describe = (): Answer => ({
        labels: labels.data32S,
        boxes: task.stats ? boxesOf(stats.data32S) : undefined,
      });
      return {
        ...localRunner(work, describe),
        stop() {
          for (const mat of mats) mat.delete();
        },
      };
    },
  }));
}
