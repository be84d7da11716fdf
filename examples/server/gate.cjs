/**
 * Returns a function that runs async actions, at most `width` at once and in order of arrival.
 * @param {number} width
 */
function createGate(width) {
  /** @type {((value?: unknown) => void)[]} */
  const waiting = [];
  let free = width;

  /** @template Result @param {() => Promise<Result>} action */
  async function inTurn(action) {
    if (free > 0) free--;
    else await new Promise((admit) => waiting.push(admit));
    try {
      return await action();
    } finally {
      const admitNext = waiting.shift();
      if (admitNext) admitNext();
      else free++;
    }
  }
  return inTurn;
}

module.exports = { createGate };
