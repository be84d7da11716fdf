import { expand, imagesIn, isFolder, STDIN } from '../../input/paths.js';
import { FileError, UsageError } from '../../terminal/errors.js';

const nameOf = (file: string): string => expand('{name}', file);

/** Which found file goes with each true one. */
export class Pairs {
  readonly areFolders: boolean;
  readonly found: string[];
  /** The found files that have no truth. */
  readonly unpaired: string[] = [];
  readonly #folder: string;
  readonly #byName = new Map<string, string[]>();

  constructor(truth: string, found: string) {
    if (found === '') throw new UsageError('Expected the name of a file, but one is empty');
    if (truth === STDIN && found === STDIN) throw new UsageError('stdin (-) can be read only once');
    if (isFolder(truth) !== isFolder(found))
      throw new UsageError(
        `Expected two files or two folders, but only ${isFolder(truth) ? truth : found} is a folder`,
      );
    this.areFolders = isFolder(found);
    this.#folder = found;
    this.found = this.areFolders ? imagesIn(found) : [found];
    if (!this.areFolders) return;
    const trueNames = new Set(imagesIn(truth).map(nameOf));
    for (const file of this.found) {
      const name = nameOf(file);
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), file]);
      if (!trueNames.has(name)) this.unpaired.push(file);
    }
  }

  /** In folders, the file of the same name, whatever its format. */
  partnerOf(truth: string): string {
    if (!this.areFolders) return this.found[0];
    const files = this.#byName.get(nameOf(truth)) ?? [];
    if (files.length === 1) return files[0];
    throw new FileError(
      files.length === 0
        ? `${this.#folder} has no image named ${nameOf(truth)}`
        : `Both ${files[0]} and ${files[1]} have its name`,
    );
  }
}
