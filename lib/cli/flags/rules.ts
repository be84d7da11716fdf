// How flags combine. Flags are named here as commander names their values: minArea for --min-area.
import { UsageError } from '../terminal/errors.js';
import { alternatives } from '../terminal/text.js';

type Name<Flags> = keyof Flags & string;

export function spell(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function given<Flags>(flags: Flags, names: Name<Flags>[]): Name<Flags>[] {
  return names.filter((name) => flags[name] !== undefined);
}

export function refuseTogether<Flags>(
  flags: Flags,
  some: Name<Flags>[],
  others: Name<Flags>[],
  reason: string,
): void {
  const [[one], [other]] = [given(flags, some), given(flags, others)];
  if (one && other) throw new UsageError(`${spell(one)} cannot be used with ${spell(other)}: ${reason}`);
}

export function atMostOne<Flags>(flags: Flags, names: Name<Flags>[], reason: string): void {
  const [first, ...rest] = given(flags, names);
  if (first) refuseTogether(flags, [first], rest, reason);
}

/** Each of `names` means nothing without one of `needed`. */
export function requireWith<Flags>(flags: Flags, names: Name<Flags>[], needed: Name<Flags>[]): void {
  const [name] = given(flags, names);
  if (name && given(flags, needed).length === 0) {
    throw new UsageError(`${spell(name)} needs ${alternatives(needed.map(spell))}`);
  }
}

export function atLeastOne<Flags>(flags: Flags, names: Name<Flags>[], reason: string): void {
  if (given(flags, names).length === 0)
    throw new UsageError(`Give ${alternatives(names.map(spell))}: ${reason}`);
}
