import { describe, expect, test } from 'vitest';
import { label } from '../../lib';
import { finishInSlices, job, prepareInSlices } from '../../lib/host/job';
import { aboutFile } from '../../lib/io/errors';
import * as jobs from '../../lib/label/label.jobs';

const image = { data: Uint8Array.of(1), width: 1, height: 1, channels: 1 };
const call = jobs.label({
  foreground: { image },
  neighbourhood: { connectivity: 8 },
  join: { kind: 'foreground', tolerance: 0 },
  stats: false,
  makesLabels: false,
});
const outOfMemory = expect.objectContaining({ name: 'RangeError', code: 'ERR_ISLETS_OUT_OF_MEMORY' });

// More than any address space.
const allocateTooMuch = () => new ArrayBuffer(2 ** 52);

function* inSteps() {
  yield;
  return allocateTooMuch();
}

describe('an array that JavaScript cannot make gives a coded error', () => {
  test.each([
    ['in finishing a job', () => job(call, 1, allocateTooMuch)],
    ['in finishing it in slices', () => finishInSlices(call, 1, inSteps)],
    ['in preparing it', () => prepareInSlices(inSteps())],
  ])('%s', async (_, makeJob) => {
    expect(() => makeJob().run()).toThrow(outOfMemory);
    await expect(makeJob().start()).rejects.toEqual(outOfMemory);
  });

  test('in reading or writing a file', async () => {
    const error = await Promise.resolve()
      .then(allocateTooMuch)
      .catch((thrown) => aboutFile('read a.tif', thrown));
    expect(error).toEqual(outOfMemory);
  });
});

test("a callback's own RangeError is left alone", () => {
  const own = new RangeError('Mine');
  const refuse = () => {
    throw own;
  };
  expect(() => label(image).filter(refuse)).toThrow(own);
  expect(own).not.toHaveProperty('code');
});
