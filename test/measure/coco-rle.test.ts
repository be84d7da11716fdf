import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLabels, toCocoRle } from '../../lib';
import { expectCode } from '../support/errors';
import { draw, generate } from '../support/images';
import { drawn, flatLabelings, labelAt } from './support';

function countColumns(labeling, id) {
  const counts = [0];
  for (let x = 0; x < labeling.width; x++) {
    for (let y = 0; y < labeling.height; y++) {
      if ((labelAt(labeling, x, y) === id) !== (counts.length % 2 === 0)) counts.push(0);
      counts[counts.length - 1]++;
    }
  }
  return counts;
}

function decompress(text) {
  const counts = [];
  for (const [word] of text.matchAll(/[P-o]*[0-O]/g)) {
    const digits = [...word].map((character) => (character.charCodeAt(0) - 48) % 32).reverse();
    const number = digits.reduce((high, digit) => 32 * high + digit, digits[0] < 16 ? 0 : -1);
    counts.push(number + (counts.length > 2 ? counts.at(-2) : 0));
  }
  return counts;
}

test('counts go down the columns, and start outside', () => {
  expect(toCocoRle(drawn('1.2', '122'))).toEqual([
    { size: [2, 3], counts: [0, 2, 4] },
    { size: [2, 3], counts: [3, 3] },
  ]);
});

test('both forms equal a count pixel by pixel', () => {
  fc.assert(
    fc.property(flatLabelings, (labeling) => {
      const wanted = [...labeling].map(({ label }) => countColumns(labeling, label));
      expect(toCocoRle(labeling).map(({ counts }) => counts)).toEqual(wanted);
      expect(toCocoRle(labeling, { compressed: true }).map(({ counts }) => decompress(counts))).toEqual(
        wanted,
      );
    }),
  );
});

test('long and falling counts are compressed as pycocotools does it', () => {
  const image = generate({ width: 300, height: 200 }, (x, y) => x >= 250 && x < 253 && y < 40 * (253 - x));
  expect(toCocoRle(fromLabels(image), { compressed: true })).toEqual([
    { size: [200, 300], counts: '`j`1h3`2hNX1hNPW9' },
  ]);
});

test('says what is wrong with a request', () => {
  expectCode(() => toCocoRle(fromLabels({ ...draw('#'), depth: 1 })), 'UNSUPPORTED', /2D/);
  expectCode(() => toCocoRle(drawn('#'), { compressed: 1 }), 'INVALID_TYPE');
});
