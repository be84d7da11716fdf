// NumPy's .npz: a zip archive with a .npy file for each array. yauzl reads the directory, and we the entries.
import { crc32, createInflateRaw } from 'node:zlib';
import { unsupported, withCode } from '../../support/errors.js';
import { chooseSeries, nameAxes, type SeriesItem, sizeAlong } from '../axes.js';
import { ByteReader, DEFLATE_RATIO, throughZlib } from '../byte-reader.js';
import { damaged } from '../errors.js';
import type { Raster } from '../raster.js';
import type { DecodeSettings } from '../settings.js';
import { chunksOf, type Source } from '../source.js';
import { openNpy, readNpyHeader } from './npy.js';

interface Member {
  name: string;
  entry: import('yauzl').Entry;
  start: number;
}

const [STORED, DEFLATED] = [0, 8];

async function listArrays(source: Source): Promise<Member[]> {
  const yauzl: typeof import('yauzl') = require('yauzl');
  const file = new (class extends yauzl.RandomAccessReader {
    override read(
      into: Buffer,
      at: number,
      length: number,
      position: number,
      done: (error: Error | null) => void,
    ): void {
      source.read(position, length).then((bytes) => {
        bytes.copy(into, at);
        done(null);
      }, done);
    }
  })();
  const members: Member[] = [];
  try {
    // Names stay bytes, since yauzl would refuse those that are unsafe as paths.
    const options = { autoClose: false, decodeStrings: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(file, source.size, options);
    for await (const entry of zip.eachEntry()) {
      const name = /^(.*)\.npy$/s.exec(entry.fileNameRaw.toString())?.[1];
      if (name === undefined) continue;
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      members.push({ name, entry, start: fileDataStart });
    }
  } catch (error) {
    if ('code' in (error as Error)) throw error;
    throw damaged(`its zip directory is truncated or damaged (${(error as Error).message})`, error);
  }
  return members;
}

function openMember(source: Source, { entry, start }: Member): ByteReader {
  const { compressionMethod: method, compressedSize } = entry;
  if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED))
    throw unsupported('its arrays are encrypted, or not compressed as NumPy does. Unzip it first');
  async function* checked(): AsyncGenerator<Uint8Array> {
    const stored = chunksOf(source, start, start + compressedSize);
    let checksum = 0;
    for await (const chunk of method === STORED
      ? stored
      : throughZlib(stored, createInflateRaw({ chunkSize: 1 << 18 }))) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw damaged('its array fails its checksum');
  }
  return new ByteReader(checked(), compressedSize * (method === STORED ? 1 : DEFLATE_RATIO));
}

async function describeMember(source: Source, member: Member): Promise<SeriesItem> {
  const reader = openMember(source, member);
  try {
    return { name: member.name, sides: (await readNpyHeader(reader)).sides };
  } finally {
    await reader.close();
  }
}

export async function openNpz(source: Source, settings: DecodeSettings): Promise<Raster> {
  const members = await listArrays(source);
  if (members.length === 0) {
    const reason = 'it is a zip archive without NumPy arrays. Unzip it first';
    throw withCode(new Error(reason), 'ERR_ISLETS_UNKNOWN_FORMAT');
  }
  const items: SeriesItem[] = [];
  for (const member of members) items.push(await describeMember(source, member));
  const inner = { ...settings, series: undefined };
  // Single numbers and lists that were saved beside an image are no choice.
  const images = [...items.keys()].filter((index) => items[index].sides.length >= 2);
  const only = images.length === 1 && settings.series === undefined ? images[0] : undefined;
  // Where there is no array to choose, a number chooses from the batch of the only one.
  const isBatch = items.length === 1 && sizeAlong(nameAxes(items[0].sides, inner), 'series') > 1;
  const passesOn = isBatch && typeof settings.series === 'number';
  const member = members[passesOn ? 0 : (only ?? chooseSeries(items, settings))];
  return openNpy(openMember(source, member), passesOn ? settings : inner);
}
