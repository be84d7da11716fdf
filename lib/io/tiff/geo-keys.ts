// GeoTIFF names a coordinate system by numbered keys (OGC 19-008r4).
import { bytesOf } from '../source.js';
import { type Directory, TAGS, textTag } from './tags.js';

/** A code, some numbers, or text. */
export type GeoKeys = Partial<Record<number, number | number[] | string>>;

export const KEYS = {
  model: 1024,
  rasterType: 1025,
  geographic: 2048,
  angularUnit: 2054,
  projected: 3072,
  linearUnit: 3076,
};

const HEADER = [1, 1, 0];
const ENTRY = 4;
const MOST_KEYS = 256;
const LONGEST_VALUE = 1 << 14;

export function readGeoKeys({ geoKeys, geoNumbers, geoText }: Directory): GeoKeys {
  const keys: GeoKeys = {};
  if (!geoKeys) return keys;
  const end = Math.min(geoKeys.length, ENTRY * (Math.min(geoKeys[3], MOST_KEYS) + 1));
  for (let at = ENTRY; at + ENTRY <= end; at += ENTRY) {
    const [key, tag, count, value] = geoKeys.subarray(at, at + ENTRY);
    if (tag === 0) keys[key] = value;
    else if (count > LONGEST_VALUE) continue;
    else if (tag === TAGS.geoNumbers && geoNumbers)
      keys[key] = [...geoNumbers.subarray(value, value + count)];
    else if (tag === TAGS.geoText && geoText)
      keys[key] = bytesOf(geoText)
        .toString('utf8', value, value + count)
        .replace(/\|?\0*$/, '');
  }
  return keys;
}

export function geoKeyTags(keys: GeoKeys): Directory {
  const entries: number[][] = [];
  const numbers: number[] = [];
  let text = '';
  // Keys that are numbers come in rising order, as they must.
  for (const [name, value] of Object.entries(keys)) {
    const key = Number(name);
    if (typeof value === 'number') entries.push([key, 0, 1, value]);
    else if (typeof value === 'string') {
      entries.push([key, TAGS.geoText, Buffer.byteLength(value) + 1, Buffer.byteLength(text)]);
      text += `${value}|`;
    } else if (Array.isArray(value)) {
      entries.push([key, TAGS.geoNumbers, value.length, numbers.length]);
      for (const number of value) numbers.push(Number(number));
    }
  }
  return {
    geoKeys: Uint16Array.from([...HEADER, entries.length, ...entries.flat()]),
    geoNumbers: numbers.length > 0 ? Float64Array.from(numbers) : undefined,
    geoText: text ? textTag(text) : undefined,
  };
}
