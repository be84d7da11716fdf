import { dirname, relative, resolve, sep } from 'node:path';
import { displayName } from '../../input/paths.js';
import { printable } from '../../terminal/text.js';
import { type Format, gathered, type Report } from '../report.js';

// pycocotools reads `info` when it loads results against a file.
const HEAD = '{"info":{},"licenses":[],"annotations":[';

/** COCO names its images from one root, which is here the deepest folder that holds them all. */
function commonFolder(files: string[]): string {
  const folders = files.map((file) => dirname(resolve(file)));
  let [root] = folders;
  const holds = (folder: string) => relative(root, folder).split(sep)[0] !== '..';
  while (!folders.every(holds)) root = dirname(root);
  return root;
}

function listed(items: object[]): string {
  return `[${items.map((item) => `\n${printable(JSON.stringify(item))}`).join(',')}\n]`;
}

/** One annotations file for all files. Images and categories come last, since only then are they known. */
export class CocoFormat implements Format {
  readonly #root: string;
  readonly #soleCategory: string | undefined;
  readonly #images: object[] = [];
  readonly #categories = new Map<number, string>();
  #annotations = 0;

  constructor(files: string[], soleCategory: string | undefined) {
    this.#root = commonFolder(files);
    this.#soleCategory = soleCategory;
    if (soleCategory !== undefined) this.#categories.set(1, soleCategory);
  }

  async *write<Row extends object>(report: Report<Row>): AsyncGenerator<string> {
    const { width, height } = report.shape;
    const name = relative(this.#root, displayName(report.file)).replaceAll(sep, '/');
    if (this.#images.push({ id: this.#images.length + 1, file_name: name, width, height }) === 1) yield HEAD;
    for await (const rows of report.pieces) yield* gathered(this.#annotate(rows, report));
  }

  end(): string {
    if (this.#images.length === 0) return '';
    const categories = [...this.#categories].sort(([a], [b]) => a - b).map(([id, name]) => ({ id, name }));
    return `\n],"images":${listed(this.#images)},"categories":${listed(categories)}}\n`;
  }

  *#annotate<Row extends object>(rows: Row[], { columns, regionOf }: Report<Row>): Generator<string> {
    const byName = new Map(columns);
    for (const row of rows) {
      const cell = (name: string) => byName.get(name)?.(row);
      const value = this.#soleCategory === undefined ? cell('value') : undefined;
      const category = Number(value ?? 1);
      if (!this.#categories.has(category)) this.#categories.set(category, String(value ?? 'object'));
      const annotation = {
        id: ++this.#annotations,
        image_id: this.#images.length,
        category_id: category,
        bbox: ['left', 'top', 'width', 'height'].map(cell),
        area: cell('area'),
        iscrowd: 0,
      };
      yield `${annotation.id > 1 ? ',' : ''}\n${JSON.stringify(annotation).slice(0, -1)},"segmentation":`;
      yield* regionOf?.(row) ?? ['[]'];
      yield '}';
    }
  }
}
