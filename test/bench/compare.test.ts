import { describe, expect, test } from 'vitest';
import { compare } from '../../bench/labelling/compare.js';

const task = { name: 'strip', connectivity: 8 };
const box = (area) => [area, 0, 0, 0, 0];

function contender(labels, { boxes = undefined, log = [], milliseconds = 20 } = {}) {
  const runner = {
    answer: () => ({ labels: Int32Array.from(labels), boxes }),
    turn(calls) {
      log.push('turn');
      return calls * milliseconds;
    },
    stop: () => log.push('stop'),
  };
  return { task, start: () => runner };
}

describe("the benchmark's comparison", () => {
  test('accepts another numbering, skips a missing peer, and gives the time of one call', async () => {
    const times = await compare(
      { quick: false },
      {
        slow: contender([1, 0, 2, 2], { boxes: [box(9), box(1), box(2)].flat() }),
        missing: undefined,
        fast: contender([2, -1, 1, 1], { boxes: [box(0), box(2), box(1)].flat(), milliseconds: 2 ** -10 }),
      },
    );
    expect(times).toEqual({ slow: 20, fast: 2 ** -10 });
  });

  test.each([
    ['a merge', [1, 0, 1, 1]],
    ['a split', [1, 0, 2, 3]],
    ['a moved pixel', [1, 0, 1, 2]],
    ['a lost pixel', [1, 0, 2, 0]],
  ])('refuses %s, times nothing, and stops the contenders', async (_, labels) => {
    const log = [];
    const contenders = { right: contender([1, 0, 2, 2], { log }), wrong: contender(labels, { log }) };
    await expect(compare({ quick: true }, contenders)).rejects.toThrow(
      /On strip.* right finds .* wrong finds/,
    );
    expect(log).toEqual(['stop', 'stop']);
  });

  test('refuses other statistics for the same labels', async () => {
    const contenders = {
      right: contender([1, 1], { boxes: [box(0), box(2)].flat() }),
      wrong: contender([1, 1], { boxes: [box(0), box(3)].flat() }),
    };
    await expect(compare({ quick: true }, contenders)).rejects.toThrow(/wrong finds/);
  });
});
