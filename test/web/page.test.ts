import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { detectObjects } from '../../lib/index.js';
import { readImage } from '../../lib/io/index.js';
import { ROOT } from '../support/project.js';
import { launchBrowser } from './support.js';

// Two bright discs, a dim one and a small one.
const DISCS = `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200"><rect width="400" height="200"/>
  <circle cx="60" cy="100" r="30" fill="#fff"/><circle cx="160" cy="100" r="30" fill="#fff"/>
  <circle cx="260" cy="100" r="30" fill="#aaa"/><circle cx="350" cy="100" r="22" fill="#fff"/></svg>`;
const NAME = '<img src=x onerror=alert(1)>.png';

let server;
let browser;
let page;
let origin;
const requested = [];

const expectText = (selector, text) =>
  expect.poll(() => page.textContent(selector), { timeout: 60_000 }).toMatch(text);

function give(event, name, bytes) {
  return page.evaluate(
    ([event, name, bytes]) => {
      const files = new DataTransfer();
      files.items.add(new File([Uint8Array.from(bytes)], name));
      const options = { dataTransfer: files, clipboardData: files, bubbles: true };
      document.body.dispatchEvent(new (event === 'drop' ? DragEvent : ClipboardEvent)(event, options));
    },
    [event, name, [...bytes]],
  );
}

async function download(button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return readFileSync(await file.path(), 'utf8');
}

beforeAll(async () => {
  server = spawn(process.execPath, ['examples/web/serve.cjs'], {
    cwd: ROOT,
    env: { ...process.env, PORT: '0' },
  });
  [origin] = /http\S+/.exec(await once(server.stdout, 'data'));
  browser = await launchBrowser();
  page = await browser.newPage();
  page.on('request', (request) => requested.push(request.url()));
  await page.goto(origin);
});

afterAll(async () => {
  await browser?.close();
  server?.kill();
});

test('opens with the sample labelled as the addon labels it', async () => {
  const { count } = detectObjects(await readImage(join(ROOT, 'docs/images/sample.png')));
  await expectText('#status', `${count} objects in sample.png`);
  expect(await page.locator('tbody tr').count()).toBe(count);
});

test('counts a dropped picture, and shows its name as text', async () => {
  await give('drop', NAME, await sharp(Buffer.from(DISCS)).png().toBuffer());
  await expectText('#status', `4 objects in ${NAME}`);
  expect(await page.locator('img').count()).toBe(0);
});

test('follows the slider and the least area', async () => {
  await page.fill('#threshold', '200');
  await expectText('#count', '3 objects');
  expect(await page.isChecked('#manual')).toBe(true);
  await page.fill('#minArea', '2000');
  await expectText('#count', '2 objects');
});

test('shows the measures of an object under the pointer, or of a row that has the focus', async () => {
  await page.hover('#picture', { position: { x: 160, y: 100 } });
  await expectText('#measures', /^Object 2: area 2,\d{3}, x 159\.5/);
  await page.focus('#svg');
  await page.keyboard.press('Tab');
  await expectText('#measures', /^Object 1: /);
});

test('downloads CSV and SVG', async () => {
  expect(await download('#csv')).toMatch(/^label,area,x,y,.*\n1,.*\n2,.*\n$/);
  expect((await download('#svg')).match(/<path/g)).toHaveLength(2);
});

test('keeps its result when what is pasted is no picture', async () => {
  await give('paste', 'notes.txt', Buffer.from('hello'));
  await expectText('#error', 'Could not open notes.txt');
  await expectText('#count', '2 objects');
});

test('fits a phone, and asks only its own server', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(requested.filter((url) => !url.startsWith(origin))).toEqual([]);
});
