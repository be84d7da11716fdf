// Codecs throw a bare cause, such as "it is cut short". `aboutFile` puts the file's name before it.
import { getSystemErrorMap } from 'node:util';
import { codedIfOutOfMemory, type ErrorCode, withCode } from '../support/errors.js';

export function damaged(reason: string, cause?: unknown): Error {
  return withCode(new Error(reason, cause === undefined ? {} : { cause }), 'ERR_ISLETS_DAMAGED_FILE');
}

export function cutShort(): Error {
  return damaged('it is truncated: it ends before its image does');
}

/** Words an error from a codec or the system as `Cannot <action>: <cause>`. Any other passes unchanged. */
export function aboutFile(action: string, thrown: unknown): unknown {
  const error = codedIfOutOfMemory(thrown);
  const { code, errno, syscall, message, cause } = (error ?? {}) as NodeJS.ErrnoException;
  if (syscall !== undefined && errno !== undefined) {
    const reason = `${getSystemErrorMap().get(errno)?.[1] ?? 'system error'} (${code})`;
    return withCode(new Error(`Cannot ${action}: ${reason}`, { cause: error }), 'ERR_ISLETS_FILE_ACCESS');
  }
  if (code === 'ERR_ACCESS_DENIED') {
    const denial = new Error(`Cannot ${action}: Node's permission model forbids it`, { cause: error });
    return withCode(denial, 'ERR_ISLETS_FILE_ACCESS');
  }
  if (typeof code !== 'string' || !code.startsWith('ERR_ISLETS_')) return error;
  // A store has said which of its files is meant.
  if (message.startsWith('Cannot ')) return error;
  const Class = error instanceof RangeError ? RangeError : Error;
  return withCode(new Class(`Cannot ${action}: ${message}`, cause ? { cause } : {}), code as ErrorCode);
}
