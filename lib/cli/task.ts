import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { describeShape, type Image, type Shape } from '../image/image.js';
import { aboutFile } from '../io/errors.js';
import { type ImageStream, openImageStream } from '../io/open-stream.js';
import type { RawLayout } from '../io/raw.js';
import { readInput } from '../io/read.js';
import { formatOfPath, writeImage } from '../io/write.js';
import { FileError } from './errors.js';
import type { InputFlags } from './flags/shared.js';
import { type Claims, displayName, expand, type Fields, STDIN } from './paths.js';
import type { Terminal } from './terminal.js';

function rawLayout({
  raw,
  rawChannels = 1,
  rawType = 'uint8',
  rawBigEndian,
}: InputFlags): RawLayout | undefined {
  return raw && { ...raw, channels: rawChannels, type: rawType, isBigEndian: rawBigEndian === true };
}

function inTermsOfFlags(error: Error): never {
  error.message = error.message
    .replace(
      /more than maxPixels \((\d+)\)$/,
      'more than --max-pixels ($1). islets label --stream has no limit',
    )
    .replace(/set the option volume$/, 'add --volume');
  throw error;
}

/** One input of a batch: what reads it, and writes the files that come of it. */
export class Task {
  readonly file: string;
  readonly #flags: InputFlags;
  readonly #terminal: Terminal;
  readonly #claims: Claims;
  #nifti: { shape: Shape; isPipe: boolean } | undefined;

  constructor(file: string, flags: InputFlags, terminal: Terminal, claims: Claims) {
    this.file = file;
    this.#flags = flags;
    this.#terminal = terminal;
    this.#claims = claims;
  }

  note(message: string): void {
    this.#terminal.note(`${displayName(this.file)}: ${message}`);
  }

  step(text: string, share?: number): void {
    this.#terminal.progress.step(text, share);
  }

  async read(): Promise<Image> {
    const { maxPixels, paletteIndices, volume } = this.#flags;
    const { image, format, isPipe } = await readInput(
      this.#source(),
      displayName(this.file),
      { maxPixels, paletteIndices, volume },
      rawLayout(this.#flags),
    ).catch(inTermsOfFlags);
    const { width, height, depth } = image;
    if (format === 'NIfTI') this.#nifti = { shape: { width, height, depth }, isPipe };
    return image;
  }

  /** Reads a file that goes with this one, such as its mask. */
  async readBeside(template: string | undefined): Promise<Image | undefined> {
    if (template === undefined) return undefined;
    const path = expand(template, this.file);
    const { maxPixels, paletteIndices, volume } = this.#flags;
    return (await readInput(path, path, { maxPixels, paletteIndices, volume }).catch(inTermsOfFlags)).image;
  }

  openStream(): Promise<ImageStream> {
    const { paletteIndices, volume } = this.#flags;
    const raw = rawLayout(this.#flags);
    return openImageStream(this.#source(), {
      name: displayName(this.file),
      paletteIndices,
      volume,
      raw,
    }).catch(inTermsOfFlags);
  }

  /** Makes the folder for an output, lets `save` write it, and gives its path. */
  async write(template: string, save: (path: string) => Promise<void>, fields?: Fields): Promise<string> {
    const path = expand(template, this.file, fields);
    // The plan could not know the names of crops, nor that a file system ignores case.
    const owner = this.#claims.ownerOf(path);
    if (owner) throw new FileError(`${path} would overwrite ${owner}`);
    await mkdir(dirname(path), { recursive: true }).catch((error) => {
      throw aboutFile(`make the folder ${dirname(path)}`, error);
    });
    await save(path);
    this.#claims.add(path, `an output of ${displayName(this.file)}`);
    return path;
  }

  /** A NIfTI file of the input's size takes the input's position in space. */
  writeImage(template: string, image: Image, fields?: Fields): Promise<string> {
    return this.write(
      template,
      (path) => writeImage(path, image, { alignWith: this.#model(path, image) }),
      fields,
    );
  }

  #model(path: string, image: Shape): string | undefined {
    if (!this.#nifti || !formatOfPath(path)?.startsWith('nii')) return undefined;
    if (describeShape(image) !== describeShape(this.#nifti.shape)) return undefined;
    if (!this.#nifti.isPipe) return this.file;
    this.note(`${path} will not have the input's position in space, because a pipe cannot be read twice`);
    return undefined;
  }

  #source(): string | AsyncIterable<Uint8Array> {
    return this.file === STDIN ? this.#terminal.streams.stdin : this.file;
  }
}
