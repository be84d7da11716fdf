import { extname } from 'node:path';
import { writeAtomically } from '../io/atomic-write.js';
import { openSharp } from '../io/sharp.js';
import { checkPath } from '../io/source.js';
import { wrongValue } from '../support/errors.js';

/** A finished plot. */
export class Figure {
  /** A whole SVG document. */
  readonly svg: string;

  /** @internal */
  constructor(svg: string) {
    this.svg = svg;
  }

  /**
   * The bytes of a PNG file of the same size.
   *
   * @throws `ERR_ISLETS_CODEC_MISSING` if sharp did not load.
   */
  async toPng(): Promise<Uint8Array> {
    return (await openSharp(Buffer.from(this.svg), {})).png().toBuffer();
  }

  /**
   * Writes SVG or PNG, as the name's ending says.
   *
   * @throws `ERR_ISLETS_INVALID_VALUE` unless the name ends in .svg or .png.
   * @throws `ERR_ISLETS_FILE_ACCESS` if the system cannot write the file.
   * @throws `ERR_ISLETS_CODEC_MISSING` for PNG, if sharp did not load.
   */
  async save(path: string | URL): Promise<void> {
    const target = checkPath('path', path);
    const ending = extname(target).toLowerCase();
    if (ending !== '.svg' && ending !== '.png')
      throw wrongValue('path', 'a name that ends in .svg or .png', target);
    await writeAtomically(target, ending === '.svg' ? this.svg : await this.toPng());
  }
}

export interface FigureOptions {
  /** Plain text. Default: the kind of plot. */
  title?: string;
  /** In pixels, from 240 to 8192. Default: 480. */
  width?: number;
  /** In pixels, from 160 to 8192. Default: 384. */
  height?: number;
}
