import type { Channel, Rule } from './criteria.js';
import { resolveChannel } from './foreground.js';

// Shared with native/core/label/criteria.h, which describes the layout.
const OPERATIONS = { above: 1, below: 2, between: 3, nearColor: 4, allOf: 5, anyOf: 6, not: 7 };
const WEIGHTINGS = { mean: -1, luma: -2 };

/** Flattens a checked rule for the addon. */
export function toProgram(root: Rule | undefined, channels: number): Float64Array | undefined {
  if (root === undefined) return undefined;
  const program: number[] = [];
  const source = (channel: Channel | undefined): number => {
    const resolved = resolveChannel(channel, channels);
    return typeof resolved === 'number' ? resolved : WEIGHTINGS[resolved];
  };
  const append = (rule: Rule): void => {
    const node = (a = 0, b = 0, c = 0, d = 0) => program.push(OPERATIONS[rule.kind], a, b, c, d);
    if ('rules' in rule) {
      node(rule.rules.length);
      rule.rules.forEach(append);
    } else if (rule.kind === 'not') {
      node();
      append(rule.rule);
    } else if (rule.kind === 'nearColor') {
      node(...rule.color, rule.distance);
    } else if (rule.kind === 'between') {
      node(source(rule.channel), rule.low, rule.high);
    } else {
      node(source(rule.channel), rule.value);
    }
  };
  append(root);
  return new Float64Array(program);
}
