// Loads the example service over loopback, checks every answer, and watches its memory and its event loop.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { MAX_BYTES, mixedUploads, type Upload } from '../server/uploads.js';
import { printTable, type Suite } from '../support/suite.js';

const CLIENTS = 64;
const ROUNDS = 10;
const TIME_LIMIT_MS = 600_000;

interface Health {
  rss: number;
  p99: number;
  longest: number;
  failures: number;
}

function send({ path, body, status, answer }: Upload, port: number, agent: Agent): Promise<void> {
  return new Promise((resolve, reject) => {
    const outgoing = request({ host: '127.0.0.1', port, path, method: 'POST', agent });
    if (status === undefined) {
      outgoing.on('error', () => {}).on('close', resolve);
      outgoing.end(body, () => outgoing.destroy());
      return;
    }
    outgoing.on('error', reject).on('response', async (response) => {
      const received = await text(response).catch(String);
      if (response.statusCode === status && (answer === undefined || received === answer)) resolve();
      else reject(new Error(`Wrong answer: ${response.statusCode} for ${status}, ${received.slice(0, 200)}`));
    });
    outgoing.end(body);
  });
}

async function sendAll(uploads: Upload[], count: number, port: number, agent: Agent): Promise<void> {
  let sent = 0;
  const client = async (): Promise<void> => {
    while (sent < count) await send(uploads[sent++ % uploads.length], port, agent);
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
}

export const run: Suite = async ({ quick }) => {
  const perRound = quick ? 100 : 2000;
  const uploads = await mixedUploads();
  const agent = new Agent({ keepAlive: true });
  const program = join(__dirname, '..', 'server', 'child.cjs');
  const server = fork(program, [String(MAX_BYTES)], { execArgv: [], timeout: TIME_LIMIT_MS });
  const ended = new AbortController();
  server.on('exit', () => ended.abort('The service has ended'));
  const nextMessage = async <Message>(): Promise<Message> =>
    (await once(server, 'message', { signal: ended.signal }))[0];

  try {
    const { port } = await nextMessage<{ port: number }>();
    const round = async (): Promise<Health> => {
      await sendAll(uploads, perRound, port, agent);
      server.send('report');
      return nextMessage();
    };
    await round();
    const start = performance.now();
    const reports: Health[] = [];
    while (reports.length < ROUNDS) reports.push(await round());
    const rate = (1000 * ROUNDS * perRound) / (performance.now() - start);

    const { p99, longest, failures } = reports[ROUNDS - 1];
    if (failures > 0) throw new Error(`The service failed on ${failures} requests`);
    printTable(
      `The example service: ${CLIENTS} clients, good and bad requests, every answer checked`,
      ['requests', 'requests/s', 'event-loop delay p99, ms', 'longest, ms'],
      [[ROUNDS * perRound, rate, p99, longest]],
    );
    printTable(
      'Its memory',
      ['after requests', ...reports.map((_, index) => String((index + 1) * perRound))],
      [['RSS, MB', ...reports.map(({ rss }) => rss)]],
    );
  } finally {
    agent.destroy();
    server.kill();
  }
};
