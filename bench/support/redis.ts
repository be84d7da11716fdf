import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Resolves once the process has printed this, and rejects if it ends first. */
export function untilPrinted(child: ChildProcess, pattern: RegExp): Promise<void> {
  return new Promise((resolve, reject) => {
    let text = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on('data', (piece) => {
        text += piece;
        if (pattern.test(text)) resolve();
      });
    }
    child.once('error', reject).once('close', () => reject(new Error(`${child.spawnfile} ended:\n${text}`)));
  });
}

export async function kill(child: ChildProcess | undefined): Promise<void> {
  if (child?.kill('SIGKILL')) await once(child, 'close');
}

/** A redis-server on loopback that stores nothing, so that a restart loses all. */
export async function startRedis(password: string) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--requirepass', password];
  let server: ChildProcess | undefined;
  const start = (): Promise<void> => {
    server = spawn('redis-server', [...args, '--maxmemory-policy', 'noeviction']);
    return untilPrinted(server, /Ready to accept connections/);
  };
  await start();
  return { url: `redis://:${password}@127.0.0.1:${port}`, port, start, stop: () => kill(server) };
}
