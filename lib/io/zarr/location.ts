// A location is an absolute path, or an http(s): or s3: URL, with no slash at its end and no credential in it.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { rangeError } from '../../support/errors.js';
import { checkPath } from '../source.js';

const REMOTE = /^(https?|s3):\/\//i;
const EXPECTED = 'a path, or a file, http, https or s3 URL';

/** The files of which a folder needs one to be a Zarr. */
export const NODE_FILES = ['zarr.json', '.zarray', '.zgroup'];
/** Where a run of `labelZarr` keeps its own files until the output is whole. */
export const RUN_FOLDER = '.islets';

export function isRemote(location: string): boolean {
  return REMOTE.test(location);
}

export function isWeb(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** Also an unfinished one. Whatever has a URL is taken for a Zarr. */
export function isZarr(location: string): boolean {
  if (isRemote(location)) return true;
  // Node's permission model may allow a file, and then throws for any path below it.
  const isFolder = existsSync(location) && statSync(location).isDirectory();
  return isFolder && [...NODE_FILES, RUN_FOLDER].some((name) => existsSync(join(location, name)));
}

/** For an output, which is not there yet: a URL, a name that ends in .zarr, or a folder below one. */
export function isZarrName(location: string): boolean {
  return isRemote(location) || /\.zarr([\\/][^.]*)?$/i.test(location);
}

// A message never quotes the URL, which may hold a secret.
function checkUrl(name: string, text: string): string {
  const refuse = (reason: string) =>
    rangeError('ERR_ISLETS_INVALID_VALUE', `Expected ${name} to be ${reason}`);
  if (!isRemote(text) || !URL.canParse(text)) throw refuse(EXPECTED);
  const { protocol, host, username, password, search, hash, pathname } = new URL(text);
  if (username || password || search || hash) {
    throw refuse('a URL with no user, password, query or fragment. Credentials come from the environment');
  }
  if (protocol === 's3:' && !/^\w[\w.-]*$/.test(host)) throw refuse('s3://BUCKET/PREFIX');
  // A server may decode these into steps up or down.
  if (/%(2f|5c)/i.test(pathname)) throw refuse('a URL with no encoded slash');
  return `${protocol}//${host}${pathname.replace(/\/+$/, '')}`;
}

export function checkLocation(name: string, value: unknown): string {
  const text = value instanceof URL ? value.href : checkPath(name, value, EXPECTED);
  if (/^file:\/\//i.test(text) && URL.canParse(text)) return resolve(checkPath(name, new URL(text)));
  return /^[a-z][a-z\d+.-]+:\/\//i.test(text) ? checkUrl(name, text) : resolve(text);
}

/** Whether a key, or a path from someone's metadata, stays below where it starts. */
export function isKey(key: string): boolean {
  return !/[\\\0]/.test(key) && key.split('/').every((step) => step !== '..');
}

export function joinKeys(...keys: string[]): string {
  return keys.filter(Boolean).join('/');
}

export function below(location: string, key: string): string {
  if (!isRemote(location)) return join(location, key);
  return joinKeys(location, key.split('/').map(encodeURIComponent).join('/'));
}

/** Follows the links in as much of a path as exists. */
export function realLocation(location: string): string {
  if (isRemote(location)) return location;
  try {
    return realpathSync.native(location);
  } catch {
    const parent = dirname(location);
    return parent === location ? location : join(realLocation(parent), basename(location));
  }
}

/** A location contains itself. Links are not followed. */
export function contains(outer: string, inner: string): boolean {
  const separator = isRemote(outer) ? '/' : sep;
  return (inner + separator).startsWith(outer.endsWith(separator) ? outer : outer + separator);
}
