import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromCocoRle, fromCocoRleAsync, fromLabels, label, toCocoRle, toCocoRleAsync } from '../../lib';
import { cocoMasksAsync } from '../../lib/measure/coco-masks';
import { expectCode } from '../support/errors';
import { draw, generate, noise, show } from '../support/images';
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
  expectCode(() => toCocoRle(fromLabels({ ...draw('#', '#'), height: 1, depth: 2 })), 'UNSUPPORTED', /2D/);
  expectCode(() => toCocoRle(drawn('#'), { compressed: 1 }), 'INVALID_TYPE');
});

describe.each([false, true])('with compressed: %s', (compressed) => {
  test('fromCocoRle inverts toCocoRle', () => {
    fc.assert(
      fc.property(flatLabelings, (labeling) => {
        const size = [labeling.height, labeling.width];
        const { labels, count, stats } = fromCocoRle(toCocoRle(labeling, { compressed }), { size });
        expect([labels, count, stats]).toEqual([labeling.labels, labeling.count, labeling.stats]);
      }),
    );
  });

  test.each([0.2, 0.6])('noise of %d, which takes many steps, goes there and back', async (density) => {
    const labeling = label(noise({ width: 500, height: 400 }, density, 1));
    const rles = await toCocoRleAsync(labeling, { compressed });
    const { labels } = await fromCocoRleAsync(rles);
    expect(labels.every((id, index) => id === labeling.labels[index])).toBe(true);

    const masks = await cocoMasksAsync(labeling, { compressed });
    expect(rles.map((_, index) => [...masks.text(index + 1)].join('')).join()).toBe(
      JSON.stringify(rles).slice(1, -1),
    );
  });
});

describe('fromCocoRle', () => {
  const row = (...counts) => ({ size: [1, 4], counts });

  test('paints later masks over earlier ones, and says which each component was', () => {
    const painted = fromCocoRle([row(1, 1, 2), row(4), row(0, 3, 1), { size: [1, 4], counts: '22' }]);
    expect(show(painted)).toEqual(['1122']);
    expect([...painted].map(({ value }) => value)).toEqual([3, 4]);
  });

  test.each([
    [row(1, 2), 'LENGTH_MISMATCH', /rles\[1\].*add up to 4.*3/],
    [row(2 ** 32 - 1, 5), 'LENGTH_MISMATCH', /add up/],
    [row(5, -1), 'INVALID_VALUE', /rles\[1\].counts\[1\]/],
    [row(1.5, 2.5), 'INVALID_VALUE', /whole/],
    [row('4'), 'INVALID_TYPE', /counts\[0\]/],
    [{ size: [1, 4], counts: '2 2' }, 'INVALID_VALUE', /compressed/],
    [{ size: [1, 4], counts: '4P' }, 'INVALID_VALUE', /compressed/],
    [{ size: [1, 4], counts: 'o'.repeat(40) }, 'INVALID_VALUE', /compressed/],
    [{ size: [4, 1], counts: [4] }, 'SHAPE_MISMATCH', /rles\[1\]/],
    [{ counts: [4] }, 'INVALID_TYPE', /size/],
    [[[0, 0, 1, 0, 1, 1]], 'INVALID_TYPE', /run-length/],
    [null, 'INVALID_TYPE', /rles\[1\]/],
  ])('refuses %j', (rle, code, message) => {
    expectCode(() => fromCocoRle([row(4), rle]), code, message);
  });

  test('needs an array, and a size that can be', () => {
    expectCode(() => fromCocoRle(row(4)), 'INVALID_TYPE', /array/);
    expectCode(() => fromCocoRle([]), 'INVALID_VALUE', /size/);
    expectCode(() => fromCocoRle([{ size: [1e5, 1e5], counts: [1] }]), 'TOO_LARGE');
  });
});
