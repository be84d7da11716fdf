import { expect } from 'vitest';

/** Checks that `action` throws an `ERR_ISLETS_<code>` error, and returns it. */
export function expectCode(action, code: string, message?: RegExp) {
  let error;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error?.code, error?.message ?? 'nothing was thrown').toBe(`ERR_ISLETS_${code}`);
  if (message) expect(error.message).toMatch(message);
  return error;
}
