import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate as turn } from 'node:timers/promises';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { above, createComponentStream, label } from '../../lib';
import { drawIslands } from '../../scripts/samples/islands';
import { expectCode } from '../support/errors';
import { generate } from '../support/images';
import { inStreamOrder } from './support';

const collect = (source, options) =>
  pipeline(source, createComponentStream(options), (found) => found.toArray());

// 2,048 dots in each piece of 2¹⁸ samples that the stream scans at once.
const dots = () => generate({ width: 1024, height: 1024 }, (x, y) => x % 16 === 0 && y % 8 === 0);

async function settle() {
  for (let i = 0; i < 20; i++) await turn();
}

test('labels what sharp decodes', async () => {
  const png = await drawIslands();
  const whole = await sharp(png).raw().toBuffer({ resolveWithObject: true });
  const { width, channels } = whole.info;
  const found = await collect(sharp(png).raw(), { width, channels, criteria: above(128) });
  expect(found.length).toBeGreaterThan(1);
  expect(found).toEqual(inStreamOrder(label(whole, { criteria: above(128) })));
});

test('reads a typed array as its own samples, not as bytes', async () => {
  const found = await collect(Readable.from([Uint16Array.of(256, 0), Uint16Array.of(0, 300)]), { width: 2 });
  expect(found).toMatchObject([{ area: 2, bounds: { width: 2, height: 2 } }]);
});

test('stops pulling from an endless source while nobody reads', async () => {
  let rows = 0;
  const source = new Readable({
    highWaterMark: 64,
    read() {
      this.push(Buffer.alloc(64, rows++ % 2));
    },
  });
  const stream = source.pipe(createComponentStream({ width: 64 }));
  await settle();
  const stalledAt = rows;
  await settle();
  expect(rows).toBe(stalledAt);
  expect(rows).toBeLessThan(100);
  expect((await stream.take(200).toArray()).at(-1).bounds.top).toBe(399);
  source.destroy();
});

test('holds back inside one large chunk, and goes on for a slow reader', async () => {
  const stream = createComponentStream({ width: 1024 }).end(dots().data);
  await settle();
  expect(stream.readableLength).toBe(2048);
  let count = 0;
  const write = (_component, _encoding, done) => (++count % 100 === 0 ? setImmediate(done) : done());
  await pipeline(stream, new Writable({ objectMode: true, write }));
  expect(count).toBe(8192);
});

test('fails if a chunk is transferred before it has been scanned', async () => {
  const { data } = dots();
  const stream = createComponentStream({ width: 1024 }).end(data);
  structuredClone(data, { transfer: [data.buffer] });
  await expect(stream.toArray()).rejects.toMatchObject({ code: 'ERR_ISLETS_DETACHED' });
});

test('gives nothing for no input', async () => {
  expect(await collect(Readable.from([]), { width: 3 })).toEqual([]);
});

test.each([
  ['input that ends in mid-row', Buffer.alloc(4), 'ERR_ISLETS_INCOMPLETE_INPUT'],
  ['text', 'abc', 'ERR_ISLETS_INVALID_TYPE'],
])('fails on %s', async (_, chunk, code) => {
  await expect(collect(Readable.from([chunk]), { width: 3 })).rejects.toMatchObject({ code });
});

test('refuses bad options at once', () => {
  expectCode(() => createComponentStream({ width: -1 }), 'INVALID_VALUE');
});
