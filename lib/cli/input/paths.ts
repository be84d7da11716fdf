// The names of inputs and outputs, and the guard that keeps them apart.
import {
  type BigIntStats,
  type Dirent,
  fstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { isPictureName } from '../../io/file-names.js';

export const STDIN = '-';

const MAX_LINKS = 40;

// Whoever opens the path will report what is wrong with it.
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return attempt(() => statSync(path).isDirectory()) ?? false;
}

/** Unlike `join`, this leaves `..` to the file system, where it may follow a link. */
export function inFolder(folder: string, name: string): string {
  return folder.endsWith(sep) || folder.endsWith('/') ? folder + name : folder + sep + name;
}

export function cropTemplate(folder: string, ending = 'png'): string {
  return inFolder(folder, `{name}-{label}.${ending}`);
}

export function entriesOf(folder: string): Dirent[] {
  return attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];
}

export function isRegularFile(path: string): boolean {
  return path !== STDIN && (attempt(() => statSync(path).isFile()) ?? false);
}

/** The files of a folder that are named like images, whether or not we can read them, in order of name. */
export function imagesIn(folder: string): string[] {
  return entriesOf(folder)
    .map(({ name }) => name)
    .filter((name) => !name.startsWith('.') && isPictureName(name))
    .sort()
    .map((name) => inFolder(folder, name))
    .filter((path) => !isFolder(path));
}

export function displayName(file: string): string {
  return file === STDIN ? 'stdin' : file;
}

export type Fields = Record<string, string | number>;

/** Fills in `{name}` and `{dir}` from an input's path, and any other fields given. */
export function expand(template: string, file: string, more: Fields = {}): string {
  const name = basename(displayName(file)).replace(/(?<=.)\.[^.]*(\.gz)?$/i, '');
  const fields: Fields = { name, dir: dirname(file), ...more };
  return template.replace(/\{(\w+)\}/g, (whole, key) =>
    Object.hasOwn(fields, key) ? String(fields[key]) : whole,
  );
}

/** `realpath`, also for a file, or a link's target, that is not there yet. */
function canonical(path: string, links = 0): string {
  const real = attempt(() => realpathSync.native(path));
  if (real !== undefined || dirname(path) === path) return real ?? resolve(path);
  const place = join(canonical(dirname(path), links), basename(path));
  const target = links < MAX_LINKS ? attempt(() => readlinkSync(place)) : undefined;
  if (target === undefined) return place;
  return canonical(isAbsolute(target) ? target : inFolder(dirname(place), target), links + 1);
}

function inodeOf(stats: BigIntStats | undefined): string | undefined {
  // Some network file systems give every file the number 0.
  return stats?.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
}

function identityOf(file: string | number): string | undefined {
  if (typeof file === 'number') return inodeOf(attempt(() => fstatSync(file, { bigint: true })));
  const path = canonical(file);
  return inodeOf(attempt(() => statSync(path, { bigint: true }))) ?? path;
}

/** Files that are spoken for, under whatever name or link they are reached. */
export class Claims {
  readonly #owners = new Map<string | undefined, string>();

  /** Takes a path or a file descriptor. */
  add(file: string | number | undefined, owner: string): void {
    const identity = file === undefined ? undefined : identityOf(file);
    if (identity !== undefined) this.#owners.set(identity, owner);
  }

  ownerOf(path: string): string | undefined {
    return this.#owners.get(identityOf(path));
  }
}
