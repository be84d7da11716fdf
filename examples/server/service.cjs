// An HTTP service: POST an image file to /components?threshold=127, and get its bright components as JSON.
const { createServer } = require('node:http');
const { above, measureAsync, runtime } = require('islets');
const { readImage } = require('islets/io');
const { createGate } = require('./gate.cjs');

/** @typedef {import('node:http').IncomingMessage} Request */

const DEFAULTS = {
  maxBytes: 8 << 20,
  // A small file can hold a huge image.
  maxPixels: 25_000_000,
  // Writing JSON blocks the event loop.
  maxComponents: 5000,
  // These two bound the memory: requests that hold a body, and those that hold decoded pixels.
  maxRequests: 256,
  maxDecoded: runtime().threads,
  /** @type {(status: number, error?: unknown) => void} */
  log: () => {},
};

const CLIENT_LEFT = 499;
const STATUS_FOR_CODE = new Map([
  ['ERR_ISLETS_DAMAGED_FILE', 400],
  ['ERR_ISLETS_TOO_LARGE', 413],
  ['ERR_ISLETS_UNKNOWN_FORMAT', 415],
  ['ERR_ISLETS_UNSUPPORTED', 422],
  ['ERR_ISLETS_OUT_OF_MEMORY', 503],
]);

class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {Request} request */
function thresholdOf({ method, url = '' }) {
  const [path, query] = url.split('?');
  if (path !== '/components') throw new Refusal(404, 'POST an image to /components');
  if (method !== 'POST') throw new Refusal(405, 'POST an image to /components');
  const threshold = Number(new URLSearchParams(query).get('threshold') || 127);
  if (!Number.isFinite(threshold)) throw new Refusal(400, 'The threshold must be a number');
  return threshold;
}

/** @param {Request} request @param {number} maxBytes */
async function readBody(request, maxBytes) {
  const tooLarge = () => new Refusal(413, `The body may have at most ${maxBytes} bytes`);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  const chunks = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** @param {unknown} error */
function statusOf(error) {
  if (error instanceof Refusal) return error.status;
  return STATUS_FOR_CODE.get(/** @type {{ code: string }} */ (error).code) ?? 500;
}

/** @param {Partial<typeof DEFAULTS>} [settings] */
function createService(settings) {
  const { maxBytes, maxPixels, maxComponents, maxRequests, maxDecoded, log } = { ...DEFAULTS, ...settings };
  const inTurn = createGate(maxDecoded);
  let requests = 0;

  /** @param {Request} request @param {AbortSignal} signal */
  async function findComponents(request, signal) {
    if (requests > maxRequests) throw new Refusal(503, 'The service is busy');
    const criteria = above(thresholdOf(request));
    const body = await readBody(request, maxBytes);
    const result = await inTurn(async () => {
      signal.throwIfAborted();
      return measureAsync(await readImage(body, { maxPixels }), { criteria, signal });
    });
    const { width, height, count } = result;
    if (count > maxComponents) throw new Refusal(422, `The image has over ${maxComponents} components`);
    return { width, height, count, components: [...result] };
  }

  return createServer({ requestTimeout: 30_000 }, async (request, response) => {
    const client = new AbortController();
    response.on('close', () => response.writableEnded || client.abort());
    /** @param {number} status @param {object} body */
    const reply = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));

    requests++;
    try {
      reply(200, await findComponents(request, client.signal));
      log(200);
    } catch (error) {
      const status = client.signal.aborted ? CLIENT_LEFT : statusOf(error);
      // A client may not read the answer until it has sent the rest of its body.
      request.resume();
      reply(status, { error: status === 500 ? 'Internal error' : /** @type {Error} */ (error).message });
      log(status, error);
    } finally {
      requests--;
    }
  });
}

module.exports = { createService };
