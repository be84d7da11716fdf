// TIFF does not say what its pages mean. ImageJ, OME and tifffile each say so in the first page's description.
import type { CheckedImage } from '../../image/image.js';
import { unsupported } from '../../support/errors.js';
import { type DecodeSettings, usableSpacing } from '../raster.js';
import { bytesOf } from '../source.js';
import type { Page } from './page.js';

interface Stack {
  /** The lengths of the axes that the pages run through. */
  axes: number[];
  /** Channels are kept as pages of their own. */
  hasChannelPages?: boolean;
  spacing?: unknown[];
}

/** In tifffile's form, with the spacing added. */
export function describeStack({ width, height, depth, channels, spacing }: CheckedImage): string {
  const shape = [depth, height, width, channels > 1 ? channels : undefined].filter(
    (side) => side !== undefined,
  );
  return JSON.stringify({ shape, spacing });
}

function fromJson(text: string, { channels }: Page): Stack | undefined {
  try {
    const { shape, spacing } = JSON.parse(text);
    const sides: number[] = shape.map(Number);
    if (channels === 1 && sides.length === 3 && sides[2] === 1 && sides[0] > 1) return undefined;
    return {
      axes: sides.slice(0, channels > 1 ? -3 : -2),
      spacing: Array.isArray(spacing) ? spacing : undefined,
    };
  } catch {
    // A description is free text, and need not be in this form.
    return undefined;
  }
}

function fromImageJ(text: string, { tags }: Page): Stack {
  const setting = (key: string) => Number(new RegExp(`^${key}=(.*)`, 'm').exec(text)?.[1] ?? 1);
  const sides = [tags.xResolution, tags.yResolution].map((fraction) => fraction && fraction[1] / fraction[0]);
  const axes = ['slices', 'frames'].map(setting).filter((length) => length > 1);
  const hasChannelPages = setting('channels') > 1;
  return {
    axes: axes.length === 0 && !hasChannelPages && setting('images') > 1 ? [setting('images')] : axes,
    hasChannelPages,
    spacing: /^unit=/m.test(text) ? [...sides, setting('spacing')] : undefined,
  };
}

function fromOme(text: string, { channels }: Page): Stack {
  const attribute = (name: string) => Number(new RegExp(`\\b${name}="([^"]*)"`).exec(text)?.[1]);
  return {
    axes: ['SizeZ', 'SizeT'].map(attribute).filter((length) => length > 1),
    hasChannelPages: attribute('SizeC') > channels,
    spacing: ['X', 'Y', 'Z'].map((axis) => attribute(`PhysicalSize${axis}`)),
  };
}

function parseDescription(page: Page): Stack | undefined {
  const text = page.tags.description
    ? bytesOf(page.tags.description).toString('latin1').split('\0', 1)[0]
    : '';
  if (text.startsWith('ImageJ=')) return fromImageJ(text, page);
  return text.includes('<OME') ? fromOme(text, page) : fromJson(text, page);
}

/** Refuses pages that are not the slices of one volume, which would be labelled as if they were. */
export function readStack(
  pages: Page[],
  fileSize: number,
  { volume }: DecodeSettings,
): { depth?: number; spacing?: number[] } {
  const { axes = [], hasChannelPages, spacing } = parseDescription(pages[0]) ?? {};
  if (pages.length > 1 && axes.filter((length) => length > 1).length > (hasChannelPages ? 0 : 1)) {
    throw unsupported('its pages mix slices with channels or times. Save one channel at one time by itself');
  }
  // Unless it is told the axes, tifffile calls the slices of an ImageJ or OME file channels.
  if (pages.length > 1 && hasChannelPages && !volume) {
    throw unsupported(
      'its pages are marked as channels. Save one by itself or, if they are slices, set the option volume',
    );
  }
  // ImageJ lists only the first page of a stack over 4 GiB. A small file merely has a stale description.
  const [{ height, rowBytes, isPlain }] = pages;
  if (pages.length === 1 && isPlain && axes[0] > 1 && fileSize >= axes[0] * height * rowBytes) {
    throw unsupported(`it describes ${axes[0]} slices but lists only one page. Save it as BigTIFF or NIfTI`);
  }
  const depth = pages.length > 1 || (axes.length === 1 && axes[0] === 1) ? pages.length : undefined;
  return {
    depth,
    spacing: usableSpacing([0, 1, 2].slice(0, depth === undefined ? 2 : 3).map((axis) => spacing?.[axis])),
  };
}
