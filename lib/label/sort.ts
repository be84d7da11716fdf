// Stable sorts that can be taken in steps. Each may reuse the memory of `items`.
import { allocate } from '../image/pixel-array.js';
import { forEachIndex, type Steps } from '../support/steps.js';

const DIGIT_BITS = 8;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** In ascending order of a 32-bit unsigned key. A radix sort, which skips the digits that all keys share. */
export function* sortedByKey(items: Uint32Array, keyOf: (item: number) => number): Steps<Uint32Array> {
  const { length } = items;
  if (length < 2) return items;
  let from: Record<'items' | 'keys', Uint32Array> = { items, keys: allocate(Uint32Array, length) };
  let to: typeof from = { items: allocate(Uint32Array, length), keys: allocate(Uint32Array, length) };
  let varyingBits = 0;
  yield* forEachIndex(0, length, (index) => {
    from.keys[index] = keyOf(items[index]);
    varyingBits |= from.keys[index] ^ from.keys[0];
  });
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (((varyingBits >>> shift) & DIGIT_MASK) === 0) continue;
    const places = new Uint32Array(DIGIT_MASK + 2);
    yield* forEachIndex(0, length, (index) => places[((from.keys[index] >>> shift) & DIGIT_MASK) + 1]++);
    for (let digit = 1; digit <= DIGIT_MASK; digit++) places[digit] += places[digit - 1];
    yield* forEachIndex(0, length, (index) => {
      const key = from.keys[index];
      const place = places[(key >>> shift) & DIGIT_MASK]++;
      to.keys[place] = key;
      to.items[place] = from.items[index];
    });
    [from, to] = [to, from];
  }
  return from.items;
}

/** As `Array.prototype.sort` would order them. A merge sort, from the bottom up. */
export function* sortedWith(
  items: Uint32Array,
  compare: (a: number, b: number) => number,
): Steps<Uint32Array> {
  const { length } = items;
  let from = items;
  let to: Uint32Array = allocate(Uint32Array, length);
  for (let size = 1; size < length; size *= 2) {
    let [left, middle, right, end] = [0, 0, 0, 0];
    yield* forEachIndex(0, length, (place) => {
      if (place === end) {
        left = place;
        middle = right = Math.min(length, left + size);
        end = Math.min(length, middle + size);
      }
      const takesRight = left === middle || (right < end && compare(from[left], from[right]) > 0);
      to[place] = from[takesRight ? right++ : left++];
    });
    [from, to] = [to, from];
  }
  return from;
}
