import type { Sharp, SharpOptions } from 'sharp';
import { withCode } from '../support/errors.js';
import { damaged } from './errors.js';

/** Loads sharp on first use. The callers check sizes against `maxPixels` themselves. */
export async function openSharp(input: ArrayBufferView, options: SharpOptions): Promise<Sharp> {
  const { default: sharp } = await import('sharp').catch((cause: Error) => {
    const error = new Error(`its codec, sharp, did not load: ${cause.message}`, { cause });
    throw withCode(error, 'ERR_ISLETS_CODEC_MISSING');
  });
  return sharp(input as Uint8Array, { limitInputPixels: false, ...options });
}

export function firstLine({ message }: Error): string {
  return message.trim().split('\n')[0];
}

export function decoding<Result>(format: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error: Error) => {
    throw damaged(`its ${format} data is truncated or damaged (${firstLine(error)})`, error);
  });
}
