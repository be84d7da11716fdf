import { expect, test } from 'vitest';
import { above, label } from '../../lib/index.js';
import { readImage, toGrey, writeImage } from '../../lib/io/index.js';
import { expectRefusal, haveSameSamples, randomImage, readStreamed, scratchFolder } from '../io/support.js';
import { ARRAY_CLASSES } from '../support/images.js';
import { peer } from './support.js';

const python = peer('io.py', 'PIL', 'tifffile', 'nibabel', 'scipy');
const NOT_STREAMED = /jpeg|webp|gif|bmp|interlace PNG|orientation| F$/i;

function sidesOf({ depth, height, width, channels }) {
  return [depth, height, width, channels].filter((side) => side !== undefined);
}

/** Checks a file as `readImage` gives it, and as a stream unless that is rightly refused. */
async function expectRead(form, file, options, isRight) {
  expect.soft(await readImage(file, options).then(isRight, String), form).toBe(true);
  const streamed = await readStreamed(file, options).then(isRight, (error) =>
    error.code === 'ERR_ISLETS_UNSUPPORTED' && NOT_STREAMED.test(form) ? true : String(error),
  );
  expect.soft(streamed, `${form}, streamed`).toBe(true);
}

test('one picture gives the same components in every form', async () => {
  const { files, labels, count } = await python.call('one_picture', scratchFolder()());
  expect(count).toBeGreaterThan(10);
  expect(Object.keys(files).length).toBeGreaterThan(150);
  for (const [form, file] of Object.entries(files)) {
    await expectRead(form, file, {}, (image) => {
      const white = Math.max(...toGrey(image).data);
      return (
        image.width === 101 && haveSameSamples(label(image, { criteria: above(white / 2) }).labels, labels)
      );
    });
  }
});

test('every stored value comes back, in its own type', async () => {
  const cases = await python.call('stored_values', scratchFolder()());
  expect(cases.length).toBeGreaterThan(300);
  for (const { form, file, shape, data } of cases) {
    const isRight = (image) => String(sidesOf(image)) === String(shape) && haveSameSamples(image.data, data);
    await expectRead(form, file, { paletteIndices: form.endsWith('indices') }, isRight);
  }
});

test('stacks keep their spacing and place, and those of four dimensions are refused', async () => {
  const path = scratchFolder();
  await python.call('stacks', path());
  for (const name of ['imagej.tif', 'ome.tif', 'placed.nii.gz']) {
    expect(await readImage(path(name)), name).toMatchObject({ depth: 5, spacing: [0.5, 0.25, 3] });
  }
  for (const name of ['imagej-4d.tif', 'ome-4d.tif', 'shaped-4d.tif', 'series-4d.nii']) {
    await expectRefusal(readImage(path(name)), 'UNSUPPORTED', /Choose with/);
  }
  const alignWith = path('placed.nii.gz');
  await writeImage(path('labels.nii'), label(await readImage(alignWith)), { alignWith });
  expect(await python.call('affine_of', path('labels.nii'))).toEqual(
    await python.call('affine_of', alignWith),
  );
});

test('others read what writeImage writes', async () => {
  const path = scratchFolder();
  for (const ArrayClass of ARRAY_CLASSES.filter((Class) => Class !== Uint8ClampedArray)) {
    for (const channels of [1, 2, 3, 4]) {
      for (const shape of [{}, { depth: 3 }, { width: 40_000, height: 9 }]) {
        const image = randomImage({ width: 7, height: 5, channels, ...shape }, ArrayClass);
        const names = ['a.npy', 'a.tif'];
        if (channels === 1 || (channels > 2 && ArrayClass === Uint8Array)) names.push('a.nii', 'a.nii.gz');
        if (image.width === 7 && !image.depth && [Uint8Array, Uint16Array].includes(ArrayClass))
          names.push('a.png');
        if (image.width > 7 && channels > 1) continue;
        for (const name of names) {
          await writeImage(path(name), image);
          const read = await python.call('read', path(name));
          const title = `${name} ${ArrayClass.name} ${sidesOf(image)}`;
          expect.soft(read.shape, title).toEqual(sidesOf(image).filter((side) => side > 1));
          expect.soft(haveSameSamples(read.data, image.data), title).toBe(true);
        }
      }
    }
  }
});
