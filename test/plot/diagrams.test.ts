import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOMParser } from 'linkedom';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { persistence, trajectories } from '../../lib/index.js';
import { plotLandscape, plotPersistence } from '../../lib/plot/index.js';
import { draw, random } from '../support/images.js';
import { scratchProject } from '../support/project.js';

const diagram = persistence(draw('152978'));
const select = ({ svg }, query) => [
  ...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll(query),
];
const textsOf = (figure) => select(figure, 'text').map((text) => text.textContent);
const pathsOf = (figure, query) => select(figure, query).map((path) => path.getAttribute('d'));
const pointsOf = (path) =>
  path
    .slice(1)
    .split('L')
    .map((point) => point.split(',').map(Number));
const curvesOf = (figure) => pathsOf(figure, '[aria-label=line] path').map(pointsOf);
const centresOf = (figure) =>
  [...pathsOf(figure, '[aria-label=pairs]')[0].matchAll(/M(\S+) (\S+)a(\S+)/g)].map(([, x, y, r]) => [
    +x + +r,
    +y,
  ]);
const near = (point) => point.map((value) => expect.closeTo(value, 0));

function scatter(count) {
  const next = random(3);
  return { birth: Array.from({ length: count }, next), death: Array.from({ length: count }, next) };
}

describe('plotPersistence', () => {
  test('draws closed hulls through the pairs, the outermost first', async () => {
    const figure = await plotPersistence(scatter(40), { fractions: [0.5, 0.9] });
    expect(textsOf(figure)).toEqual(expect.arrayContaining(['Persistence diagram', 'Birth', 'Death']));
    expect(textsOf(figure).filter((text) => /^P(airs|eel)/.test(text))).toEqual([
      'Pairs',
      'Peel 0.9',
      'Peel 0.5',
    ]);
    const [, outer, inner] = curvesOf(figure);
    expect(inner).not.toEqual(outer);
    expect(outer.at(-1)).toEqual(outer[0]);
    for (const corner of [...outer, ...inner]) expect(centresOf(figure)).toContainEqual(near(corner));
  });

  test('puts birth across and death up, with the infinite pair at the extreme', async () => {
    const figure = await plotPersistence(diagram);
    const [[[left, bottom], [right, top]]] = curvesOf(figure);
    const at = (birth, death) =>
      near([left + ((birth - 1) / 8) * (right - left), bottom + ((death - 1) / 8) * (top - bottom)]);
    expect(centresOf(figure)).toEqual([at(9, 1), at(5, 2), at(8, 7)]);
  });
});

test('plotLandscape draws curves through the tips of the tents', async () => {
  const figure = await plotLandscape({ birth: [0, 6], death: [10, 8] }, { depths: [1, 0], samples: 11 });
  expect(textsOf(figure)).toEqual(
    expect.arrayContaining(['Landscape diagram', '(Birth + Death) / 2', 'Depth 1']),
  );
  const [top, second] = curvesOf(figure);
  expect(centresOf(figure)).toEqual([near(top[5]), near(second[7])]);
});

describe.each([plotPersistence, plotLandscape])('$name', (plot) => {
  test('keeps a title as text, in XML that a strict parser reads', async () => {
    const figure = await plot(diagram, { title: '</text><script>&amp;"\0\ud800', width: 900 });
    expect(select(figure, 'script')).toEqual([]);
    expect(textsOf(figure)).toContain('</text><script>&amp;"\ufffd\ufffd');
    expect(await sharp(await figure.toPng()).metadata()).toMatchObject({ width: 900, height: 384 });
  });

  test('shows its axes, title and legend in the margins', async () => {
    const png = await (await plot(diagram)).toPng();
    const margins = [
      [0, 60, 50, 250],
      [70, 350, 300, 34],
      [60, 0, 300, 30],
      [384, 40, 96, 100],
    ];
    for (const [left, top, width, height] of margins) {
      const samples = await sharp(png).extract({ left, top, width, height }).greyscale().raw().toBuffer();
      expect(samples.some((sample) => sample < 128)).toBe(true);
    }
  });

  test('stays small with 100,000 pairs', async () => {
    expect((await plot(scatter(100_000))).svg.length).toBeLessThan(400_000);
  });

  test('draws no pairs, one point and trajectories', async () => {
    const sources = [{ birth: [], death: [] }, { birth: [3], death: [3] }, trajectories(draw('152978'))];
    for (const [index, source] of sources.entries()) {
      const figure = await plot(source);
      expect(centresOf(figure)).toHaveLength([0, 1, 3][index]);
      expect(figure.svg).not.toMatch(/NaN|undefined/);
    }
  });

  test('saves by the ending of the name', async () => {
    const folder = scratchProject();
    const figure = await plot(diagram);
    await figure.save(join(folder, 'a.svg'));
    await figure.save(join(folder, 'a.PNG'));
    expect(readFileSync(join(folder, 'a.svg'), 'utf8')).toBe(figure.svg);
    expect(await sharp(join(folder, 'a.PNG')).stats()).toMatchObject({ isOpaque: true });
    for (const path of ['', join(folder, 'a.pdf')]) {
      await expect(figure.save(path)).rejects.toMatchObject({ code: 'ERR_ISLETS_INVALID_VALUE' });
    }
  });

  test('refuses bad options', async () => {
    const list = plot === plotLandscape ? 'depths' : 'fractions';
    await expect(plot(diagram, { [list]: [] })).rejects.toMatchObject({ code: 'ERR_ISLETS_INVALID_VALUE' });
    await expect(plot(diagram, { title: 3 })).rejects.toMatchObject({ code: 'ERR_ISLETS_INVALID_TYPE' });
    await expect(plot(diagram, { colour: 'red' })).rejects.toMatchObject({
      code: 'ERR_ISLETS_UNKNOWN_OPTION',
    });
  });
});
