import sharp from 'sharp';
import { above, label } from '../../lib/pure/index.js';

export const MAX_BYTES = 1 << 18;

export interface Upload {
  path: string;
  body: Buffer;
  /** Undefined if the client leaves without waiting for the answer. */
  status?: number;
  answer?: string;
}

/** A picture of rings, with the answer that islets/pure gives for it. */
async function goodUpload(width: number, height: number, pitch: number): Promise<Upload> {
  const data = new Uint8Array(width * height).map((_, index) => {
    const radius = Math.hypot(((index % width) % pitch) - pitch / 2, ((index / width) % pitch) - pitch / 2);
    return radius > pitch / 5 && radius < pitch / 3 ? 220 : 20;
  });
  const body = await sharp(data, { raw: { width, height, channels: 1 } })
    .toColourspace('b-w')
    .png()
    .toBuffer();
  const components = label({ data, width, height }, { criteria: above(127) }).toJSON();
  const answer = JSON.stringify({ width, height, count: components.length, components });
  return { path: '/components', body, status: 200, answer };
}

/** Twenty uploads: 13 good ones, 6 bad ones, and one that is abandoned. */
export async function mixedUploads(): Promise<Upload[]> {
  const large = await goodUpload(1280, 720, 90);
  const small = await Promise.all(
    Array.from({ length: 12 }, (_, index) => goodUpload(200 + 40 * index, 150 + 30 * index, 47 + index)),
  );
  const { path, body } = small[0];
  const bad = [
    { path, body: body.subarray(0, body.length >> 1), status: 400 },
    { path: `${path}?threshold=high`, body, status: 400 },
    { path: '/elsewhere', body, status: 404 },
    { path, body: Buffer.alloc(MAX_BYTES + 1), status: 413 },
    { path, body: Buffer.from('P5 30000 30000 255\n'), status: 413 },
    { path, body: Buffer.from('This is no image at all.'), status: 415 },
  ];
  const others = [large, { path, body: large.body }, ...bad];
  return small.flatMap((upload, index) => [upload, ...others.slice(index, index + 1)]);
}
