// Shows a result: the picture, the count, the table, and the measures of the object that is pointed at.

/** @typedef {ReturnType<import('./worker.mjs').Requests['label']>} Result */

const MOST_ROWS = 200;

const HINT = 'Point at an object, or move through the table with Tab, to see its measures.';

/**
 * @template {HTMLElement} Kind
 * @param {string} selector
 * @param {new () => Kind} Class
 */
export function element(selector, Class) {
  const found = document.querySelector(selector);
  if (!(found instanceof Class)) throw new Error(`The page has no ${selector}`);
  return found;
}

/** @type {(selector: string, text: string) => void} */
export const say = (selector, text) => element(selector, HTMLElement).replaceChildren(text);

const canvas = element('#picture', HTMLCanvasElement);
const box = element('#box', HTMLElement);
/** @type {Result | undefined} */
let current;

/** @param {number} value */
const format = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : 1 });
/** @param {string} name */
const heading = (name) => (name === 'equivalentDiameter' ? 'diameter' : name);

/** @param {number} label */
function pointAt(label) {
  box.hidden = !label;
  if (!current || !label) return say('#measures', HINT);
  const { minX, minY, maxX, maxY } = current.stats;
  Object.assign(box.style, {
    left: `${(100 * minX[label]) / canvas.width}%`,
    top: `${(100 * minY[label]) / canvas.height}%`,
    width: `${(100 * (maxX[label] - minX[label] + 1)) / canvas.width}%`,
    height: `${(100 * (maxY[label] - minY[label] + 1)) / canvas.height}%`,
  });
  const measures = Object.entries(current.table).map(
    ([name, column]) => `${heading(name)} ${format(column[label])}`,
  );
  say('#measures', `Object ${label}: ${measures.join(', ')}`);
}

/** @param {PointerEvent} event */
function followPointer({ offsetX, offsetY }) {
  const x = Math.floor((offsetX * canvas.width) / canvas.clientWidth);
  const y = Math.floor((offsetY * canvas.height) / canvas.clientHeight);
  pointAt(current?.labels[x + canvas.width * y] ?? 0);
}

canvas.addEventListener('pointermove', followPointer);
canvas.addEventListener('pointerdown', followPointer);

/** @type {(tag: 'th' | 'td', texts: string[]) => HTMLTableRowElement} */
function row(tag, texts) {
  const made = document.createElement('tr');
  for (const text of texts) made.appendChild(document.createElement(tag)).append(text);
  return made;
}

/** @param {Result} result */
function list({ count, table }) {
  const rows = Array.from({ length: Math.min(count, MOST_ROWS) }, (_, index) => {
    const label = index + 1;
    const made = row('td', [String(label), ...Object.values(table).map((column) => format(column[label]))]);
    made.tabIndex = 0;
    for (const event of ['focus', 'pointerenter']) made.addEventListener(event, () => pointAt(label));
    return made;
  });
  element('thead', HTMLElement).replaceChildren(row('th', ['object', ...Object.keys(table).map(heading)]));
  element('tbody', HTMLElement).replaceChildren(...rows);
  say(
    '#caption',
    count > MOST_ROWS ? `In pixels. The first ${MOST_ROWS}: the CSV has them all.` : 'In pixels.',
  );
}

/** @param {Result} result */
export function show(result) {
  current = result;
  canvas.width = result.picture.width;
  canvas.height = result.picture.height;
  canvas.getContext('2d')?.putImageData(result.picture, 0, 0);
  say('#count', `${format(result.count)} ${result.count === 1 ? 'object' : 'objects'}`);
  list(result);
  pointAt(0);
}
