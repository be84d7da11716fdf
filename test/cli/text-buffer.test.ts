import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextBuffer } from '../../lib/cli/output/formats/text-buffer.js';

test('whole numbers are written as JavaScript writes them', () => {
  const text = new TextBuffer();
  const powers = Array.from({ length: 10 }, (_, power) => [10 ** power - 1, 10 ** power]).flat();
  for (const value of [...powers, 2 ** 31, 2 ** 32 - 1, ...fc.sample(fc.nat(), 500)]) {
    text.addUint32(value);
    expect(text.take()).toBe(String(value));
  }
});

test('it keeps what it holds when it grows', () => {
  const text = new TextBuffer();
  for (let line = 0; line < 30_000; line++) {
    text.addBytes(Buffer.from('île'));
    text.addAscii(',');
    text.addUint32(12);
  }
  expect(text.take()).toBe('île,12'.repeat(30_000));
});
