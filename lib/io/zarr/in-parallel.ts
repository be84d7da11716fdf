/**
 * Calls `act` for 0 to `count` − 1, with at most `limit` calls under way. After a failure none is started, and the
 * first error is thrown once all have ended, so that no work goes on behind the caller's back.
 */
export async function inParallel(
  count: number,
  limit: number,
  act: (index: number) => Promise<unknown>,
): Promise<void> {
  const errors: unknown[] = [];
  let next = 0;
  async function takeTurns(): Promise<void> {
    try {
      while (next < count && errors.length === 0) await act(next++);
    } catch (error) {
      errors.push(error);
    }
  }
  await Promise.all(Array.from({ length: Math.min(count, limit) }, takeTurns));
  if (errors.length > 0) throw errors[0];
}
