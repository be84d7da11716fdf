/** The command line is wrong. It is found before any work is done. */
export class UsageError extends Error {}

/** One file cannot be done as asked. The others still can. */
export class FileError extends Error {}

/** Standard output takes no more. */
export class StdoutError extends Error {
  /** Its reader has had enough, as `head` does. That is no failure. */
  readonly isClosedPipe: boolean;

  constructor(cause: NodeJS.ErrnoException) {
    super(`Cannot write to stdout: ${cause.message}`, { cause });
    this.isClosedPipe = ['EPIPE', 'ECONNRESET', 'EOF'].includes(cause.code ?? '');
  }
}

/** Whether the message says it all. Any other error is a bug, and its stack is worth showing. */
export function isExpected(error: unknown): error is Error {
  if (error instanceof UsageError || error instanceof FileError || error instanceof StdoutError) return true;
  return String((error as NodeJS.ErrnoException | undefined)?.code).startsWith('ERR_ISLETS_');
}

/** Without the addon, no file can be done. */
export function isLoadFailure(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_ISLETS_LOAD_FAILED';
}
