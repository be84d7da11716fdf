/** The stable `code` of an error thrown by islets. docs/errors.md lists them. */
export type ErrorCode = `ERR_ISLETS_${string}`;

export type Coded<Base extends Error> = Base & { code: ErrorCode };

export function withCode<Base extends Error>(error: Base, code: ErrorCode): Coded<Base> {
  return Object.assign(error, { code });
}

const LONGEST_QUOTE = 40;

/** Names a value in a message, briefly. */
export function describe(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item === 'number');
    return isShort ? `[${value.join(', ')}]` : `an array of length ${value.length}`;
  }
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  return kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

function expectation(name: string, expected: string, received: unknown): string {
  return `Expected ${name} to be ${expected}, but received ${describe(received)}`;
}

export function wrongType(name: string, expected: string, received: unknown): Coded<TypeError> {
  return withCode(new TypeError(expectation(name, expected, received)), 'ERR_ISLETS_INVALID_TYPE');
}

/** For a class that is exported only for `instanceof` and as a type. */
export function notConstructible(name: string, makers: string): Coded<TypeError> {
  const message = `Expected a ${name} to come from ${makers}, but its constructor was called`;
  return withCode(new TypeError(message), 'ERR_ISLETS_INVALID_TYPE');
}

export function wrongValue(name: string, expected: string, received: unknown): Coded<RangeError> {
  return rangeError('ERR_ISLETS_INVALID_VALUE', expectation(name, expected, received));
}

/** For a combination that is valid in each part but has no meaning as a whole. The message gives the reason. */
export function unsupported(reason: string): Coded<RangeError> {
  return rangeError('ERR_ISLETS_UNSUPPORTED', reason);
}

export function rangeError(code: ErrorCode, message: string): Coded<RangeError> {
  return withCode(new RangeError(message), code);
}

function outOfMemory(): Coded<RangeError> {
  return rangeError('ERR_ISLETS_OUT_OF_MEMORY', 'There is not enough memory for this operation');
}

/** Gives the runtime's failure to make an array a code. Any other error, which may be a callback's, stays as it is. */
export function codedIfOutOfMemory(error: unknown): unknown {
  const { name, message, code } = (error ?? {}) as Partial<Coded<Error>>;
  const isRefusal =
    name === 'RangeError' && /^(Array buffer allocation failed|Out of memory)$/.test(String(message));
  return isRefusal && code === undefined ? outOfMemory() : error;
}

/** Runs work that makes typed arrays, also through `map`, `slice` or `sort`, and gives its failure to get one a code. */
export function allocating<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError) || 'code' in error) throw error;
    throw outOfMemory();
  }
}
