import { MAX_PIXELS } from '../image/image.js';
import { checkBoolean, checkInteger, checkOneOf, checkOptions } from '../support/checks.js';

export interface ReadOptions {
  /**
   * The channel or band to read, from 0. `'all'` gives up to four as they are stored, even if the last is no alpha.
   * Default: a picture's colours. A file of separate channels needs a choice.
   */
  channel?: number | 'all';
  /** The time to read, from 0. A TIFF of times alone is otherwise a volume. Other files need a choice. */
  time?: number;
  /** The OME image, item of a batch or array of a .npz to read, from 0 or by name. A file of several needs a choice. */
  series?: number | string;
  /** The level of an OME-Zarr, from 0 for the largest. Default: 0. */
  level?: number;
  /**
   * Reads as slices what would be channels, times or separate pages, such as the short last axis of a .npy with three
   * axes. Default: false.
   */
  volume?: boolean;
  /** For a file with a palette, gives each pixel's index in place of its colour. Default: false. */
  paletteIndices?: boolean;
  /**
   * Gives the colours that a viewer shows in place of the stored values of a TIFF from ImageJ, of tifffile's booleans
   * and of a GeoTIFF of under 8 bits. Default: false.
   */
  asDisplayed?: boolean;
  /** A file whose header promises more pixels is refused before it is decoded. Default: 2³⁰. */
  maxPixels?: number;
}

/** Names an option in a note or a refusal. */
export type Spell = (option: string) => string;

/** The options that only the command sets. */
export interface InputOptions extends ReadOptions {
  /** A picture's colours stay together, and `channel` is left to the caller. */
  keepColours?: boolean;
  /** The samples may stay in a codec's memory, which cannot be transferred to a worker. */
  borrows?: boolean;
  /** Called once a codec is at work on another thread, which leaves this one idle. */
  whileDecoding?: () => void;
  spell?: Spell;
}

/** Which part of an array of many axes is wanted. */
export interface Choice
  extends Omit<InputOptions, 'maxPixels' | 'paletteIndices' | 'asDisplayed' | 'borrows'> {
  /** The axis of classes is kept whole, however long it is. */
  scores?: boolean;
}

export interface DecodeSettings extends InputOptions, Choice {
  maxPixels: number;
}

export const READ_OPTIONS = [
  'channel',
  'time',
  'series',
  'level',
  'volume',
  'paletteIndices',
  'asDisplayed',
  'maxPixels',
] as const;

const DEFAULT_MAX_PIXELS = 2 ** 30;

export function optionName({ spell }: Choice, option: string): string {
  return spell ? spell(option) : `the option ${option}`;
}

export function checkSettings(options: unknown): DecodeSettings {
  const given = checkOptions(options, READ_OPTIONS);
  const {
    maxPixels = DEFAULT_MAX_PIXELS,
    paletteIndices = false,
    volume = false,
    asDisplayed = false,
  } = given;
  const { channel, time, series } = given;
  const index = (name: string, value: unknown) => (value === undefined ? value : checkInteger(name, value));
  return {
    channel:
      typeof channel === 'string' ? checkOneOf('channel', channel, ['all']) : index('channel', channel),
    time: index('time', time),
    series: typeof series === 'string' ? series : index('series', series),
    level: index('level', given.level),
    volume: checkBoolean('volume', volume),
    paletteIndices: checkBoolean('paletteIndices', paletteIndices),
    asDisplayed: checkBoolean('asDisplayed', asDisplayed),
    maxPixels: Math.min(
      maxPixels === Infinity ? maxPixels : checkInteger('maxPixels', maxPixels),
      MAX_PIXELS,
    ),
  };
}

export function checkInputOptions({
  keepColours,
  borrows,
  whileDecoding,
  spell,
  ...options
}: InputOptions = {}): DecodeSettings {
  return { ...checkSettings(options), keepColours, borrows, whileDecoding, spell };
}
