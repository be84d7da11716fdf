import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hoshenKopelman, label, labelGraph } from '../../lib';
import { label as pureLabel } from '../../lib/pure';
import { edgeListCursor } from '../graph/cursors';
import { expectSameLabeling, LABELLERS } from '../label/support';
import { expectCode } from '../support/errors';
import { corpus } from './support';

const file = process.env.ISLETS_UPSTREAM_CASES;
const cases = file
  ? JSON.parse(readFileSync(file, 'utf8'))
  : { label: [], components: [], hoshenKopelman: [] };

const imageOf = ({ mask, width = mask[0].length, height = mask.length }) => ({
  data: Uint8Array.from(mask.flat()),
  width,
  height,
});

describe.skipIf(!file)('the cases of earlier libraries', () => {
  describe.each(LABELLERS)('in $name', ({ label }) => {
    // They count the background as a component, and their boxes exclude the far edges.
    const asTda = ({ labels, count, stats }) => ({
      labels: [...labels],
      numComponents: count + 1,
      sizes: [...stats.area],
      bboxes: Array.from(stats.area, (_, n) => [
        stats.minX[n],
        stats.minY[n],
        stats.maxX[n] + 1,
        stats.maxY[n] + 1,
      ]),
    });
    const flat = (answer) => ({ ...answer, labels: answer.labels.flat() });

    test.each(cases.label)('$name', (given) => {
      const result = label(imageOf(given));
      expect(asTda(result)).toEqual(flat(given.expectedWithoutQuirk ?? given.expected));
      if (given.quirk === 'border-cleared') expect(asTda(result.clearBorder())).toEqual(flat(given.expected));
    });

    test.each(cases.components)('$name', (given) => {
      if (given.expected.error) return void expectCode(() => label(imageOf(given)), 'INVALID_VALUE');
      const result = label(imageOf(given), { criteria: (index, image) => image.data[index] > 0 });
      const { minX, minY, maxX, maxY } = result.stats;
      const components = [...result].map((component) => ({
        pixels: [...component.pixels()],
        upperLeft: [minX[component.label], minY[component.label]],
        lowerRight: [maxX[component.label], maxY[component.label]],
      }));
      expect(components).toEqual(given.expected.components);
    });
  });

  test.each(cases.hoshenKopelman)('$name', (given) => {
    const { data, width } = imageOf(given);
    const pixels = [...data.keys()].filter((pixel) => data[pixel]);
    const edges = pixels
      .flatMap((pixel, node) =>
        [pixel - width, pixel % width > 0 ? pixel - 1 : -1].map((other) => [node, pixels.indexOf(other)]),
      )
      .filter(([, other]) => other >= 0);
    const wanted = {
      sizes: given.expected.sizes,
      labels: given.expected.labels.flat().filter((_, pixel) => data[pixel]),
    };

    const cursor = edgeListCursor(
      pixels.map(() => 1),
      edges,
    );
    expect({ sizes: hoshenKopelman(cursor), labels: cursor.labels }).toEqual(wanted);
    const [from, to] = [0, 1].map((end) => Uint32Array.from(edges, (edge) => edge[end]));
    const { sizes, labels } = labelGraph({ nodeCount: pixels.length, from, to });
    expect({ sizes: [...sizes], labels: [...labels] }).toEqual(wanted);
  });
});

test.each(corpus('real', 'worst', 'noise-d50-g1', 'posterized', 'head'))(
  'islets/pure equals the engine on $name',
  ({ image, group }) => {
    const join = group.startsWith('multi') ? 'equal' : 'foreground';
    for (const connectivity of image.depth ? [6, 26] : [4, 8]) {
      expectSameLabeling(pureLabel(image, { connectivity, join }), label(image, { connectivity, join }));
    }
  },
);
