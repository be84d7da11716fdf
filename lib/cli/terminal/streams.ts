import { fstatSync, writeSync } from 'node:fs';
import { type Readable, Writable } from 'node:stream';

interface MaybeTerminal {
  isTTY?: boolean;
  fd?: number;
}

export interface Streams {
  readonly stdin: Readable & MaybeTerminal;
  readonly stdout: Writable & MaybeTerminal;
  readonly stderr: Writable & MaybeTerminal;
}

const STDOUT = 1;

/** Node's own stream for a file takes a short write for a whole one. Only writing the rest brings the error out. */
function fileWriter(fd: number): Writable & MaybeTerminal {
  const writer = new Writable({
    write(bytes: Buffer, _, done) {
      try {
        for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at);
      } catch (error) {
        return done(error as Error);
      }
      done();
    },
  });
  return Object.assign(writer, { fd });
}

function isFile(fd: number): boolean {
  try {
    return fstatSync(fd).isFile();
  } catch {
    // A console of Windows has no status.
    return false;
  }
}

/** The streams of this process. stdin is opened only if it is asked for. */
export function processStreams(): Streams {
  return {
    get stdin() {
      return process.stdin;
    },
    stdout: isFile(STDOUT) ? fileWriter(STDOUT) : process.stdout,
    stderr: process.stderr,
  };
}
