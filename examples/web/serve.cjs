// Serves the page, and nothing else of the checkout, to this machine alone. PORT chooses the port.
const { readFile } = require('node:fs/promises');
const { createServer } = require('node:http');
const { extname, join } = require('node:path');

const PAGE = '/examples/web/index.html';
const FILES = [
  PAGE,
  ...['style.css', 'page.mjs', 'view.mjs', 'worker.mjs'].map((file) => `/examples/web/${file}`),
  '/dist/web/index.mjs',
  '/docs/images/sample.png',
];
/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.mjs': 'text/javascript', '.png': 'image/png' };

const server = createServer(async ({ url = '' }, response) => {
  if (url === '/') return response.writeHead(302, { location: PAGE }).end();
  const body = FILES.includes(url) && (await readFile(join(__dirname, '../..', url)).catch(() => undefined));
  if (!body) return response.writeHead(404).end();
  return response.writeHead(200, { 'content-type': TYPES[extname(url)] }).end(body);
});

server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Open http://127.0.0.1:${port}/`);
});
