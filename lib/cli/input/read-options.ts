// From flags to the readers' options, and from the readers' messages back to flags.
import type { RawLayout } from '../../io/raw.js';
import type { InputOptions } from '../../io/settings.js';
import { spell } from '../flags/rules.js';
import type { InputFlags } from './flags.js';

export function rawLayout({
  raw,
  rawChannels = 1,
  rawType = 'uint8',
  rawBigEndian,
}: InputFlags): RawLayout | undefined {
  return raw && { ...raw, channels: rawChannels, type: rawType, isBigEndian: rawBigEndian === true };
}

/** For a file that goes with the input, and need not have its axes. */
export function besideOptions({ maxPixels, paletteIndices, volume, asDisplayed }: InputFlags): InputOptions {
  return { maxPixels, paletteIndices, volume, asDisplayed, spell };
}

/** Colours stay whole, for overlays and crops. `renamed` has the flags that are not called as their options are. */
export function inputOptions(flags: InputFlags, renamed: Record<string, string> = {}): InputOptions {
  const { channel, time, series, level } = flags;
  return {
    ...besideOptions(flags),
    channel: typeof channel === 'number' ? channel : undefined,
    time,
    series,
    level,
    keepColours: true,
    borrows: true,
    spell: (option) => spell(renamed[option] ?? option),
  };
}

const REWORDINGS: [inLibrary: RegExp, onCommand: string][] = [
  [/more than maxPixels \((\d+)\)$/, 'more than --max-pixels ($1). islets label --stream has no limit'],
  [/pass \{ \.\.\.image, nodata: undefined \}$/, 'add --ignore-nodata'],
];

export function inTermsOfFlags(error: Error): never {
  for (const [inLibrary, onCommand] of REWORDINGS) {
    if (inLibrary.test(error.message)) error.message = error.message.replace(inLibrary, onCommand);
  }
  throw error;
}
