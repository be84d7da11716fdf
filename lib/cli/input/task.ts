import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Channel } from '../../image/criteria.js';
import { describeShape, type Image, type Shape } from '../../image/image.js';
import { aboutFile } from '../../io/errors.js';
import type { ImageStream } from '../../io/open-stream.js';
import type { Facts } from '../../io/raster.js';
import { readInput, readScores } from '../../io/read.js';
import { FileError } from '../terminal/errors.js';
import type { Terminal } from '../terminal/terminal.js';
import type { InputFlags } from './flags.js';
import { type Claims, displayName, expand, type Fields, isRegularFile, STDIN } from './paths.js';
import { besideOptions, inputOptions, rawLayout } from './read-options.js';

type Input = Awaited<ReturnType<typeof readInput>>;

// A larger image waits for its turn, so that a batch of volumes holds one at a time.
const MOST_PIXELS_AHEAD = 2 ** 25;

/** One input of a batch: what reads it, and writes the files that come of it. */
export class Task {
  readonly file: string;
  /** What `--channel` still has to choose: nothing, once the reader has picked that channel out. */
  channel: Channel | undefined;
  isLossy = false;
  /** There if the image shows the colours of a palette. */
  readIndices: (() => Promise<Image>) | undefined;
  readonly #flags: InputFlags;
  readonly #terminal: Terminal;
  readonly #claims: Claims;
  #ahead: Promise<Input | undefined> | undefined;
  #niftiFileShape: Shape | undefined;

  constructor(file: string, flags: InputFlags, terminal: Terminal, claims: Claims) {
    this.file = file;
    this.channel = flags.channel;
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

  /** Starts on `read`. Whatever goes wrong is left for `read` to meet again. */
  readAhead(): void {
    if (!isRegularFile(this.file)) return;
    const maxPixels = Math.min(this.#flags.maxPixels ?? Infinity, MOST_PIXELS_AHEAD);
    this.#ahead = this.#readInput(maxPixels).catch(() => undefined);
  }

  /** `whileDecoding` may be called, if the reading leaves time for it. */
  async read(whileDecoding?: () => void): Promise<Image> {
    const input = (await this.#ahead) ?? (await this.#readInput(this.#flags.maxPixels, whileDecoding));
    const { image, format, isPipe } = this.#heed(input);
    const { width, height, depth } = image;
    if (format === 'NIfTI' && !isPipe) this.#niftiFileShape = { width, height, depth };
    const { readIndices } = input;
    this.readIndices = readIndices && (async () => this.#asMeant(await readIndices()));
    return this.#asMeant(image);
  }

  /** Reads a model's scores, and gives each pixel's best class. */
  async readClasses(): Promise<Image> {
    const { scores, layout } = this.#heed(
      await readScores(this.#source(), displayName(this.file), inputOptions(this.#flags)),
    );
    return (await import('../../label/argmax.js')).argmaxAsync(scores, { layout });
  }

  /** Reads a file that goes with this one, such as its mask. */
  async readBeside(template: string | undefined): Promise<Image | undefined> {
    if (template === undefined) return undefined;
    const path = expand(template, this.file);
    return (await readInput(path, path, besideOptions(this.#flags))).image;
  }

  /** Reads the picture of `--intensity`, and says which channel of it is left to choose. */
  async readIntensity(template: string, channel: Channel | undefined): Promise<[Image, Channel | undefined]> {
    const path = expand(template, this.file);
    // Another channel of the input itself is wanted at the same time and place.
    const { time, series }: InputFlags = resolve(path) === resolve(this.file) ? this.#flags : {};
    const options = inputOptions({ ...this.#flags, time, series, channel }, { channel: 'intensityChannel' });
    const { image, isChannelTaken } = await readInput(path, path, options);
    return [this.#asMeant(image), isChannelTaken ? undefined : channel];
  }

  async openStream(): Promise<ImageStream> {
    const { openImageStream } = await import('../../io/open-stream.js');
    const options = {
      ...inputOptions(this.#flags),
      name: displayName(this.file),
      raw: rawLayout(this.#flags),
    };
    return this.#asMeant(this.#heed(await openImageStream(this.#source(), options)));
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

  /** An image carries its own place. A NIfTI file of the input's size also takes the input's forms as they are. */
  async writeImage(template: string, image: Image, fields?: Fields): Promise<string> {
    const { formatOfPath, writeImage } = await import('../../io/write.js');
    const fitsInput = this.#niftiFileShape && describeShape(image) === describeShape(this.#niftiFileShape);
    const alignWith = fitsInput && formatOfPath(template)?.startsWith('nii') ? this.file : undefined;
    return this.write(template, (path) => writeImage(path, image, { alignWith }), fields);
  }

  #readInput(maxPixels: number | undefined, whileDecoding?: () => void): Promise<Input> {
    const options = { ...inputOptions(this.#flags), maxPixels, whileDecoding };
    return readInput(this.#source(), displayName(this.file), options, rawLayout(this.#flags));
  }

  #asMeant<Described extends Pick<Image, 'nodata'>>(image: Described): Described {
    return this.#flags.ignoreNodata ? { ...image, nodata: undefined } : image;
  }

  #heed<Result extends Facts>(facts: Result): Result {
    for (const note of facts.notes) this.note(note);
    if (facts.isChannelTaken) this.channel = undefined;
    this.isLossy = facts.isLossy;
    return facts;
  }

  #source(): string | AsyncIterable<Uint8Array> {
    return this.file === STDIN ? this.#terminal.streams.stdin : this.file;
  }
}
