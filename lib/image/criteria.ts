import {
  checkFinite,
  checkInteger,
  checkNumber,
  checkObject,
  checkOneOf,
  checkOptions,
  checkTuple,
} from '../support/checks.js';
import { rangeError, wrongType, wrongValue } from '../support/errors.js';
import { type Image, MAX_CHANNELS } from './image.js';

/**
 * The value of a pixel that a test looks at: one channel by its index, the alpha channel, the mean of red, green
 * and blue, or their luma, (299 R + 587 G + 114 B) / 1000. In a grey image, mean and luma are the grey.
 */
export type Channel = number | 'alpha' | 'mean' | 'luma';

export interface ChannelOptions {
  /** Default: `'luma'`. */
  channel?: Channel;
}

/** Criteria as plain data, which is evaluated natively. It survives `postMessage` and, with finite numbers, JSON. */
export type Rule =
  | { readonly kind: 'above' | 'below'; readonly value: number; readonly channel?: Channel }
  | { readonly kind: 'between'; readonly low: number; readonly high: number; readonly channel?: Channel }
  | { readonly kind: 'nearColor'; readonly color: readonly number[]; readonly distance: number }
  | { readonly kind: 'allOf' | 'anyOf'; readonly rules: readonly Rule[] }
  | { readonly kind: 'not'; readonly rule: Rule };

/** Called once for each pixel, in raster order. `index` counts pixels, not samples. */
export type Predicate = (index: number, image: Image) => boolean;

/** Which pixels count. */
export type Criteria = Rule | Predicate;

const KINDS = ['above', 'below', 'between', 'nearColor', 'allOf', 'anyOf', 'not'] as const;
const MAX_NESTING = 64;
const MAX_RULES = 4096;

export function checkChannel(channel: unknown): ChannelOptions {
  if (channel === undefined) return {};
  if (typeof channel === 'number') return { channel: checkInteger('channel', channel, 0, MAX_CHANNELS - 1) };
  return { channel: checkOneOf('channel', channel, ['alpha', 'mean', 'luma']) };
}

/** Returns a checked copy. The limits also stop a rule that contains itself. */
export function checkRule(input: unknown): Rule {
  let count = 0;
  const check = (value: unknown, depth: number): Rule => {
    if (depth > MAX_NESTING || ++count > MAX_RULES) {
      const message = `Expected criteria of at most ${MAX_RULES} rules, nested at most ${MAX_NESTING} deep`;
      throw rangeError('ERR_ISLETS_TOO_LARGE', message);
    }
    const rule = checkObject('criteria', value, 'a rule such as above(128)');
    const kind = checkOneOf('criteria.kind', rule.kind, KINDS);
    const fields = <Key extends string>(...keys: Key[]) => checkOptions(rule, ['kind', ...keys], 'criteria');
    switch (kind) {
      case 'above':
      case 'below': {
        const { value, channel } = fields('value', 'channel');
        return { kind, value: checkNumber('the threshold', value), ...checkChannel(channel) };
      }
      case 'between': {
        const { low, high, channel } = fields('low', 'high', 'channel');
        const bounds = {
          low: checkNumber('the lower bound', low),
          high: checkNumber('the upper bound', high),
        };
        if (bounds.low > bounds.high)
          throw wrongValue('the upper bound', `at least the lower, ${bounds.low}`, high);
        return { kind, ...bounds, ...checkChannel(channel) };
      }
      case 'nearColor': {
        const { color, distance } = fields('color', 'distance');
        return {
          kind,
          color: checkTuple('rgb', color, [3], checkFinite),
          distance: checkNumber('distance', distance, 0),
        };
      }
      case 'not':
        return { kind, rule: check(fields('rule').rule, depth + 1) };
      default: {
        const { rules } = fields('rules');
        if (!Array.isArray(rules)) throw wrongType('criteria.rules', 'an array', rules);
        return { kind, rules: Array.from(rules, (child) => check(child, depth + 1)) };
      }
    }
  };
  return check(input, 0);
}

function channelOf(options: ChannelOptions | undefined): { channel?: unknown } {
  return checkOptions(options, ['channel']);
}

/**
 * Pixels whose value is greater than `threshold`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `threshold` is NaN.
 * @example
 * label(image, { criteria: above(128) });
 * label(rgba, { criteria: above(0, { channel: 'alpha' }) });
 */
export function above(threshold: number, options?: ChannelOptions): Rule {
  return checkRule({ kind: 'above', value: threshold, ...channelOf(options) });
}

/**
 * Pixels whose value is less than `threshold`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `threshold` is NaN.
 * @example
 * const ink = label(image, { criteria: below(128) });
 */
export function below(threshold: number, options?: ChannelOptions): Rule {
  return checkRule({ kind: 'below', value: threshold, ...channelOf(options) });
}

/**
 * Pixels whose value is from `low` to `high`, both included.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `low` exceeds `high`, or either is NaN.
 */
export function between(low: number, high: number, options?: ChannelOptions): Rule {
  return checkRule({ kind: 'between', low, high, ...channelOf(options) });
}

/**
 * Pixels whose value is exactly `value`.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `value` is NaN.
 */
export function equals(value: number, options?: ChannelOptions): Rule {
  return between(checkNumber('value', value), value, options);
}

/**
 * Pixels whose red, green and blue lie within a Euclidean `distance` of `rgb`. Alpha plays no part. The image must
 * have 3 or 4 channels.
 * @throws `ERR_ISLETS_INVALID_VALUE` if `distance` is negative, or a part of `rgb` is not finite.
 * @example
 * const red = label(rgba, { criteria: nearColor([255, 0, 0], 60) });
 */
export function nearColor(rgb: ArrayLike<number>, distance: number): Rule {
  return checkRule({ kind: 'nearColor', color: rgb, distance });
}

/**
 * Pixels that pass every rule.
 * @throws `ERR_ISLETS_TOO_LARGE` beyond 4,096 rules or 64 levels of nesting.
 * @example
 * const brightAndOpaque = allOf(above(128), equals(255, { channel: 'alpha' }));
 */
export function allOf(...rules: Rule[]): Rule {
  return checkRule({ kind: 'allOf', rules });
}

/**
 * Pixels that pass at least one rule.
 * @throws `ERR_ISLETS_TOO_LARGE` beyond 4,096 rules or 64 levels of nesting.
 */
export function anyOf(...rules: Rule[]): Rule {
  return checkRule({ kind: 'anyOf', rules });
}

/**
 * Pixels that fail the rule. NaN fails every comparison, and so passes its `not`.
 * @throws `ERR_ISLETS_TOO_LARGE` beyond 4,096 rules or 64 levels of nesting.
 */
export function not(rule: Rule): Rule {
  return checkRule({ kind: 'not', rule });
}
