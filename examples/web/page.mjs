// Passes the user's pictures and settings to the worker.
import { element, say, show } from './view.mjs';

/** @typedef {import('./worker.mjs').Requests} Requests */

const worker = new Worker(new URL('worker.mjs', import.meta.url), { type: 'module' });
/** @param {string} id */
const input = (id) => element(`#${id}`, HTMLInputElement);

let name = '';
let isBusy = false;
let isOutdated = false;

/**
 * @template {keyof Requests} Name
 * @param {Name} request
 * @param {Parameters<Requests[Name]>} given
 * @returns {Promise<Awaited<ReturnType<Requests[Name]>>>}
 */
function ask(request, ...given) {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage([request, ...given], [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => {
      port1.close();
      if ('error' in data) reject(new Error(data.error));
      else resolve(data.result);
    };
  });
}

/** @param {Error} error */
const complain = (error) => say('#error', error.message);

// A slider moves faster than a large picture is labelled, so only its latest place is worked out.
async function update() {
  say('#level', input('threshold').value);
  isOutdated = true;
  if (isBusy || !name) return;
  isBusy = true;
  while (isOutdated) {
    isOutdated = false;
    await ask('label', {
      automatic: input('automatic').checked,
      threshold: input('threshold').valueAsNumber,
      dark: input('dark').checked,
      minArea: Math.max(0, Math.ceil(input('minArea').valueAsNumber || 0)),
    }).then(show, complain);
  }
  isBusy = false;
}

/** @param {File | undefined} file */
async function open(file) {
  if (!file) return;
  try {
    input('threshold').valueAsNumber = await ask('open', file);
  } catch (error) {
    return say('#error', `Could not open ${file.name}. ${error instanceof Error ? error.message : ''}`);
  }
  name = file.name;
  say('#error', '');
  await update();
  say('#name', `in ${name}`);
}

/** @param {'csv' | 'svg'} format */
async function download(format) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await ask(format));
  link.download = `${name.replace(/\.\w+$/, '')}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const controls = element('#controls', HTMLFormElement);
controls.addEventListener('submit', (event) => event.preventDefault());
controls.addEventListener('input', ({ target }) => {
  if (target === input('file')) return open(input('file').files?.[0]);
  if (target === input('threshold') || target === input('dark')) input('manual').checked = true;
  return update();
});
element('#csv', HTMLElement).addEventListener('click', () => download('csv').catch(complain));
element('#svg', HTMLElement).addEventListener('click', () => download('svg').catch(complain));
addEventListener('paste', (event) => open(event.clipboardData?.files[0]));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  open(event.dataTransfer?.files[0]);
});
worker.addEventListener('error', () => say('#error', 'The engine did not load. Run "npm run build:web".'));

const sample = await fetch('../../docs/images/sample.png');
await open(new File([await sample.blob()], 'sample.png'));
