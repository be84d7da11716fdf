// Long work in JavaScript is written as a generator, so that an async call can let the event loop turn where it yields.
import { codedIfOutOfMemory } from './errors.js';

export type Steps<Output = void> = Generator<void, Output>;

/** How many small things to do between two yields. */
export const ITEMS_PER_STEP = 2048;

/** Calls `visit` with each whole number from `begin` up to `end`. */
export function* forEachIndex(begin: number, end: number, visit: (index: number) => void): Steps {
  for (let first = begin; first < end; first += ITEMS_PER_STEP) {
    visitRange(first, Math.min(end, first + ITEMS_PER_STEP), visit);
    yield;
  }
}

// V8 optimises a loop in a plain function sooner than one in a generator.
function visitRange(begin: number, end: number, visit: (index: number) => void): void {
  for (let index = begin; index < end; index++) visit(index);
}

export function forEachItem<Item>(items: ArrayLike<Item>, visit: (item: Item, index: number) => void): Steps {
  return forEachIndex(0, items.length, (index) => visit(items[index], index));
}

export function takeStep<Output>(steps: Steps<Output>): IteratorResult<void, Output> {
  try {
    return steps.next();
  } catch (error) {
    throw codedIfOutOfMemory(error);
  }
}

export function takeSteps<Output>(steps: Steps<Output>): Output {
  for (;;) {
    const step = takeStep(steps);
    if (step.done) return step.value;
  }
}
