// Chooses a foreground from the image, where the flags give no fixed rule.
import { above } from '../../image/criteria.js';
import type { Image } from '../../image/image.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { type Choice, nonZero, opposite } from './rules.js';
import { HIGHEST_CLASS, isBorderBright, mayHoldClasses, otsuLevel } from './survey.js';
import { VISIBLE } from './transparency.js';

/** A foreground that fills the border is more often the paper than the ink. */
function withBorderAdvice(choice: Choice, coversBorder: boolean, { invert }: ForegroundFlags): Choice {
  if (invert || !coversBorder) return choice;
  return { ...choice, advice: `It covers most of the border: --invert takes the ${choice.sides[1]}` };
}

export function cutOutChoice(image: Image, flags: ForegroundFlags): Choice {
  const sides: Choice['sides'] = ['pixels with alpha above 0', 'transparent pixels'];
  return withBorderAdvice(
    { rule: VISIBLE, sides, reason: 'it is a cut-out' },
    isBorderBright(image, 0),
    flags,
  );
}

/** Zero and one other value, or black and white in a signed type: -1 and 1, or -128 and 127. */
export function maskChoice(grey: Image, values: number[], flags: ForegroundFlags): Choice | undefined {
  const reason = 'it is a mask';
  const isZeroAndOther = values.filter((value) => value !== 0).length < 2;
  if (!isZeroAndOther && (values.length > 2 || ![0, -1].includes(values[0] + values[1]))) return undefined;
  const choice: Choice = isZeroAndOther
    ? nonZero(flags, reason)
    : { rule: above(0, { channel: flags.channel }), sides: ['values above 0', 'values below 0'], reason };
  // Where all the background is missing data, there is nothing to invert to.
  const hasOtherSide = values.length > 1 || grey.nodata === undefined;
  return withBorderAdvice(choice, hasOtherSide && isBorderBright(grey, 0), flags);
}

export function labelImageChoice(flags: ForegroundFlags): Choice {
  return { ...nonZero(flags, 'it is a label image'), advice: '--otsu thresholds it as a picture' };
}

/** With `--otsu`, the bright class. Otherwise the one that leaves most of the border out. */
export function otsuChoice(image: Image, grey: Image, flags: ForegroundFlags): Choice {
  const { otsu, channel } = flags;
  const level = otsuLevel(image, grey, channel);
  const rule = above(level, { channel });
  const [bright, dark] = [`values above ${level}`, `values up to ${level}`];
  const isBright = isBorderBright(grey, level);
  if (otsu)
    return withBorderAdvice({ rule, sides: [bright, dark], reason: "Otsu's threshold" }, isBright, flags);
  const advice =
    level < HIGHEST_CLASS && mayHoldClasses(image)
      ? 'If the values are classes, try --join equal or --above 0'
      : 'For cells, grains or coins, try islets count';
  const reason = `Otsu's threshold; the border is ${isBright ? 'bright' : 'dark'}`;
  return isBright
    ? { rule: opposite(rule, channel), sides: [dark, bright], reason, advice }
    : { rule, sides: [bright, dark], reason, advice };
}
