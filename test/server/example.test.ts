import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { draw, noise } from '../support/images.js';
import { ROOT } from '../support/project.js';

const { createService } = require(join(ROOT, 'examples/server/service.cjs'));

function toPng({ data, width, height }) {
  const levels = data.map((value) => value * 200);
  return sharp(levels, { raw: { width, height, channels: 1 } })
    .png()
    .toBuffer();
}

async function startService(settings) {
  const server = createService(settings).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const post = (body, path = '/components') => fetch(origin + path, { method: 'POST', body, duplex: 'half' });
  return { server, origin, post };
}

const picture = toPng(draw('##..', '...#'));

describe('the example service', () => {
  test('answers with the components above the threshold', async () => {
    const { post } = await startService({ maxDecoded: 1 });
    const paths = ['/components', '/components?threshold=200'];
    const answers = await Promise.all(paths.map(async (path) => (await post(await picture, path)).json()));
    expect(answers).toMatchObject([
      { width: 4, height: 2, count: 2, components: [{ area: 2 }, { area: 1, bounds: { left: 3, top: 1 } }] },
      { count: 0, components: [] },
    ]);
  });

  test.each([
    ['another path', 404, () => picture, '/'],
    ['a threshold that is no number', 400, () => picture, '/components?threshold=high'],
    ['a truncated file', 400, async () => (await picture).subarray(0, 50)],
    ['an empty body', 415, () => ''],
    ['text', 415, () => 'This is no image at all.'],
    ['a long body', 413, () => Buffer.alloc(200_000)],
    ['a long body of undeclared length', 413, () => new Blob([Buffer.alloc(200_000)]).stream()],
    ['too many pixels', 413, () => toPng(noise({ width: 200, height: 200 }, 0, 1))],
    ['too many components', 422, () => toPng(draw('#.#.#'))],
  ])('refuses %s with %i, and carries on', async (_, status, makeBody, path = undefined) => {
    const { post } = await startService({
      maxBytes: 10_000,
      maxPixels: 10_000,
      maxComponents: 2,
      maxDecoded: 1,
    });
    const response = await post(await makeBody(), path);
    expect([response.status, await response.json()]).toEqual([status, { error: expect.any(String) }]);
    expect((await post(await picture)).status).toBe(200);
  });

  test('refuses a GET, and any request when it is full', async () => {
    expect((await fetch(`${(await startService({})).origin}/components`)).status).toBe(405);
    expect((await (await startService({ maxRequests: 0 })).post(await picture)).status).toBe(503);
  });

  test('aborts the work when the client leaves', async () => {
    const body = await toPng(noise({ width: 2000, height: 2000 }, 0.001, 1));
    const log = vi.fn();
    const { server, origin } = await startService({ log });
    const client = request(`${origin}/components`, { method: 'POST' }).on('error', () => {});
    server.on('request', (upload) => upload.on('end', () => client.destroy()));
    client.end(body);
    await vi.waitUntil(() => log.mock.calls.length > 0, { timeout: 240_000 });
    expect(log.mock.calls).toMatchObject([[499, { name: 'AbortError' }]]);
  });
});
