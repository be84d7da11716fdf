import sharp from 'sharp';
import type { Image } from '../../lib/index.js';

export interface Size {
  width: number;
  height: number;
}

/** The values of an image's pixels, in raster order. */
export function pixels(
  { width, height, depth = 1 }: Size & { depth?: number },
  valueAt: (x: number, y: number, z: number) => number,
): number[] {
  return Array.from({ length: width * height * depth }, (_, index) =>
    valueAt(index % width, Math.floor(index / width) % height, Math.floor(index / (width * height))),
  );
}

export interface Ellipsoid {
  centre: number[];
  radii: number[];
}

/** Whether a point lies in an ellipse or ellipsoid. */
export function holds({ centre, radii }: Ellipsoid, ...point: number[]): boolean {
  return centre.reduce((sum, at, axis) => sum + ((point[axis] - at) / radii[axis]) ** 2, 0) <= 1;
}

/** SVG elements as RGBA pixels. Text would depend on the machine's fonts. */
export async function render({ width, height }: Size, elements: string): Promise<Image> {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${elements}</svg>`;
  return { data: await sharp(Buffer.from(svg)).ensureAlpha().raw().toBuffer(), width, height, channels: 4 };
}
