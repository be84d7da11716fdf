// The criteria that flags give with no look at the image.

import { above, allOf, below, between, type Channel, equals, not, type Rule } from '../../image/criteria.js';
import type { Image } from '../../image/image.js';
import type { ForegroundFlags } from './foreground-flags.js';
import { anyNumber } from './survey.js';
import type { Task } from './task.js';
import { amongVisible, heedsAlpha } from './transparency.js';

export interface Choice {
  rule: Rule | undefined;
  /** The pixels that pass, and those that do not, in words. */
  sides: [string, string];
  reason: string;
  /** What to try if the choice is wrong. */
  advice?: string;
}

/** NaN is background either way. */
export function opposite(rule: Rule | undefined, channel: Channel | undefined): Rule {
  return rule ? allOf(not(rule), anyNumber(channel)) : equals(0, { channel });
}

function oriented(rule: Rule | undefined, { invert, channel }: ForegroundFlags): Rule | undefined {
  return invert ? opposite(rule, channel) : rule;
}

/** The rule of `--above` and its like, if one was given. */
export function fixedRule(flags: ForegroundFlags): Rule | undefined {
  const options = { channel: flags.channel };
  if (flags.above !== undefined) return oriented(above(flags.above, options), flags);
  if (flags.below !== undefined) return oriented(below(flags.below, options), flags);
  if (flags.between) return oriented(between(...flags.between, options), flags);
  return flags.alpha && oriented(above(0, { channel: 'alpha' }), flags);
}

export function nonZero({ channel, ignoreAlpha }: ForegroundFlags, reason: string): Choice {
  // With no rule, the library would look at alpha too.
  const rule = channel === undefined && !ignoreAlpha ? undefined : opposite(equals(0, { channel }), channel);
  return { rule, sides: ['non-zero pixels', 'pixels of value 0'], reason };
}

/** Tells the user of a choice, and gives its rule. */
export function announce(
  task: Task,
  { rule, sides, reason, advice }: Choice,
  flags: ForegroundFlags,
): Rule | undefined {
  task.note(`the foreground is the ${sides[flags.invert ? 1 : 0]} (${reason})${advice ? `. ${advice}` : ''}`);
  return oriented(rule, flags);
}

/** For where a threshold cannot or should not be worked out. */
export function fixedOrNonZero(task: Task, flags: ForegroundFlags, reason: string): Rule | undefined {
  return fixedRule(flags) ?? announce(task, nonZero(flags, reason), flags);
}

/** For a `reader` that labels pixels as they come, before it has seen the rest. */
export function criteriaUnseen(
  task: Task,
  source: Pick<Image, 'channels'>,
  given: ForegroundFlags,
  reader: string,
): Rule | undefined {
  const flags = { ...given, channel: task.channel };
  const rule = fixedOrNonZero(
    task,
    flags,
    `${reader} cannot look ahead; see --above, --below, --invert and --join`,
  );
  return heedsAlpha(source, flags, flags.channel) ? amongVisible(rule) : rule;
}
