import { encodeRecord } from '../record.js';
import { KEYS, type Step } from './step.js';

/**
 * The recipe for a page of the table. Its record holds:
 * - `SPANS`: triples of a block, the first of its inner rows that the page has, and their number;
 * - `ORDER`: pairs of a span, counted from 1, or else `FROM_SEAMS`, and how many of its rows come next;
 * - `SEAM_ROWS`: the finished rows of the components that were parts.
 */
export const SPANS = 0;
export const ORDER = 1;
export const SEAM_ROWS = 2;
export const FROM_SEAMS = 0;

class Page {
  rows = 0;
  readonly spans: number[] = [];
  readonly spanOf = new Map<number, number>();
  readonly order: number[] = [];
  readonly seamRows: number[] = [];

  append(source: number, count: number): void {
    if (this.order.at(-2) === source) this.order[this.order.length - 1] += count;
    else this.order.push(source, count);
    this.rows += count;
  }
}

/** Takes the components in the order of their labels, and writes the recipes. */
export class PageWriter {
  readonly #step: Step;
  readonly #pageRows: number;
  readonly #full: Page[] = [];
  #page = new Page();
  #written = 0;

  constructor(step: Step, pageRows: number) {
    this.#step = step;
    this.#pageRows = pageRows;
  }

  addInner(block: number, firstRow: number, count: number): void {
    for (let done = 0; done < count; ) {
      const page = this.#page;
      const taken = Math.min(count - done, this.#pageRows - page.rows);
      let span = page.spanOf.get(block);
      if (span === undefined) {
        span = page.spans.push(block, firstRow + done, 0) / 3;
        page.spanOf.set(block, span);
      }
      page.spans[3 * span - 1] += taken;
      page.append(span, taken);
      done += taken;
      if (page.rows === this.#pageRows) this.#turn();
    }
  }

  addSeam(row: Float64Array): void {
    for (let field = 0; field < row.length; field++) this.#page.seamRows.push(row[field]);
    this.#page.append(FROM_SEAMS, 1);
    if (this.#page.rows === this.#pageRows) this.#turn();
  }

  get hasFullPages(): boolean {
    return this.#full.length > 0;
  }

  async writeFullPages(): Promise<void> {
    for (const { spans, order, seamRows } of this.#full.splice(0)) {
      const arrays = [new Float64Array(spans), new Uint32Array(order), new Float64Array(seamRows)];
      await this.#step.write(KEYS.page(this.#written++), await encodeRecord({}, arrays));
    }
  }

  end(): Promise<void> {
    if (this.#page.rows > 0) this.#turn();
    return this.writeFullPages();
  }

  #turn(): void {
    this.#full.push(this.#page);
    this.#page = new Page();
  }
}
