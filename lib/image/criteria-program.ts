import type { Channel, Rule } from './criteria.js';
import { resolveChannel } from './foreground.js';

// Shared with native/core/image/criteria.h, which describes the layout.
const OPERATIONS = { nonZero: 0, above: 1, below: 2, between: 3, nearColor: 4, allOf: 5, anyOf: 6, not: 7 };
const WEIGHTINGS = { mean: -1, luma: -2 };

/** A channel as the core numbers it. */
export function toSource(channel: Channel | undefined, channels: number): number {
  const resolved = resolveChannel(channel, channels);
  return typeof resolved === 'number' ? resolved : WEIGHTINGS[resolved];
}

/** Flattens a checked rule for the core. A pixel with `nodata` in every colour does not pass. */
export function toProgram(
  root: Rule | undefined,
  channels: number,
  nodata?: number,
): Float64Array | undefined {
  if (root === undefined && nodata === undefined) return undefined;
  const program: number[] = [];
  const node = (kind: keyof typeof OPERATIONS, a = 0, b = 0, c = 0, d = 0) =>
    program.push(OPERATIONS[kind], a, b, c, d);
  const append = (rule: Rule): void => {
    if ('rules' in rule) {
      node(rule.kind, rule.rules.length);
      rule.rules.forEach(append);
    } else if (rule.kind === 'not') {
      node(rule.kind);
      append(rule.rule);
    } else if (rule.kind === 'nearColor') {
      node(rule.kind, ...rule.color, rule.distance);
    } else if (rule.kind === 'between') {
      node(rule.kind, toSource(rule.channel, channels), rule.low, rule.high);
    } else {
      node(rule.kind, toSource(rule.channel, channels), rule.value);
    }
  };
  if (nodata !== undefined) {
    const colours = channels < 3 ? 1 : 3;
    node('allOf', 2);
    node('not');
    node('allOf', colours);
    for (let channel = 0; channel < colours; channel++) node('between', channel, nodata, nodata);
  }
  if (root === undefined) node('nonZero');
  else append(root);
  return new Float64Array(program);
}
