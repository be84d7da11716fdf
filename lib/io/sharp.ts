import type { Sharp, SharpOptions } from 'sharp';
import { withCode } from '../support/errors.js';
import { damaged } from './errors.js';

function loadSharp(): (input: Uint8Array, options: SharpOptions) => Sharp {
  try {
    // Jest refuses import() by default.
    return require('sharp');
  } catch (cause) {
    const error = new Error(`its codec, sharp, did not load: ${(cause as Error).message}`, { cause });
    throw withCode(error, 'ERR_ISLETS_CODEC_MISSING');
  }
}

/** Loads sharp on first use. The callers check sizes against `maxPixels` themselves. */
export async function openSharp(input: ArrayBufferView, options: SharpOptions): Promise<Sharp> {
  return loadSharp()(input as Uint8Array, { limitInputPixels: false, ...options });
}

export function firstLine({ message }: Error): string {
  return message.trim().split('\n')[0];
}

export function decoding<Result>(format: string, work: Promise<Result>): Promise<Result> {
  return work.catch((error: Error) => {
    throw damaged(`its ${format} data is truncated or damaged (${firstLine(error)})`, error);
  });
}

/** The space in which sharp leaves samples as they are. */
export function colourSpace(isGrey: boolean, isDeep: boolean): string {
  if (isGrey) return isDeep ? 'grey16' : 'b-w';
  return isDeep ? 'rgb16' : 'srgb';
}
