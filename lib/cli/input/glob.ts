// Wildcards, for shells that leave them to the program, as those of Windows do.
import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { entriesOf } from './paths.js';

const IS_WINDOWS = sep === '\\';
const WILDCARD = /[*?[]/;
// A set, a run of stars, or one character.
const TOKEN = /\[[!^]?[^\]]+\]|\*+|./gsu;

function translate(token: string): string {
  if (token.startsWith('*')) return '.*';
  if (token === '?') return '.';
  if (token.length > 2) return token.replace(/^\[!/, '[^').replaceAll('\\', '\\\\');
  return token.replace(/[\\^$.+()[\]{}|]/, '\\$&');
}

function matcherOf(part: string): (name: string) => boolean {
  try {
    const pattern = new RegExp(`^${part.replace(TOKEN, translate)}$`, IS_WINDOWS ? 'isu' : 'su');
    return (name) => pattern.test(name) && (part.startsWith('.') || !name.startsWith('.'));
  } catch {
    // A range that runs backwards matches nothing.
    return () => false;
  }
}

/** `folder` is empty or ends in a separator, and so does each of `parts` but the last. */
function* matches(folder: string, parts: string[]): Generator<string> {
  if (parts.length === 0) {
    if (existsSync(folder)) yield folder;
    return;
  }
  const [part, ...rest] = parts;
  if (!WILDCARD.test(part) || existsSync(folder + part)) return yield* matches(folder + part, rest);
  const [pattern, separator] = rest.length > 0 ? [part.slice(0, -1), part.slice(-1)] : [part, ''];
  const isAnyDepth = pattern === '**' && rest.length > 0;
  const isMatch = matcherOf(pattern);
  if (isAnyDepth) yield* matches(folder, rest);
  for (const entry of entriesOf(folder || '.')) {
    // A link is no directory here, so a loop of links ends.
    if (isMatch(entry.name) && (!isAnyDepth || entry.isDirectory()))
      yield* matches(folder + entry.name + separator, isAnyDepth ? parts : rest);
  }
}

/** The paths that `*`, `?`, `[…]` and `**` stand for. A name that exists, or matches nothing, stands for itself. */
export function expandGlob(pattern: string): string[] {
  if (!WILDCARD.test(pattern)) return [pattern];
  const paths = [...matches('', pattern.split(IS_WINDOWS ? /(?<=[\\/])/ : /(?<=\/)/))];
  return paths.length > 0 ? paths.sort() : [pattern];
}
