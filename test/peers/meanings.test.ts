import { expect, test } from 'vitest';
import { above, label } from '../../lib/index.js';
import { readImage, writeImage } from '../../lib/io/index.js';
import { haveSameSamples, randomImage, readStreamed, scratchFolder } from '../io/support.js';
import { peer } from './support.js';

const python = peer('meanings.py', 'tifffile', 'nibabel', 'osgeo.gdal');

test('files are read as their writers meant them, whole and streamed', async () => {
  const cases = await python.call('cases', scratchFolder()());
  expect(cases.length).toBeGreaterThan(200);
  for (const { form, file, options, refused, shape, data, fields } of cases) {
    for (const read of form.includes('Fortran') ? [readImage] : [readImage, readStreamed]) {
      const title = `${read.name} of ${form} with ${JSON.stringify(options)}`;
      const image = await read(file, options).catch(String);
      if (refused || typeof image === 'string') {
        expect.soft(typeof image === 'string' ? image : 'read', title).toContain(refused ?? 'no refusal');
        continue;
      }
      const { depth, height, width, channels, nodata } = image;
      const sides = [depth, height, width, channels].filter((side) => side !== undefined);
      const isSame = haveSameSamples(image.data, data);
      expect.soft({ sides, nodata, isSame }, title).toEqual({ sides: shape, ...fields, isSame: true });
    }
  }
});

test('labels and masks lie on their source in GDAL', async () => {
  const path = scratchFolder();
  for (const { file, spacing, unit } of await python.call('placed_maps', path())) {
    const source = await readImage(file);
    const place = await python.call('place_in_gdal', file);
    expect.soft(source, file).toMatchObject({ spacing, unit, transform: place.transform });
    const labeling = label(source, { criteria: above(100) });
    for (const result of [labeling, labeling.toMask()]) {
      await writeImage(path('out.tif'), result);
      expect.soft(await python.call('place_in_gdal', path('out.tif')), file).toEqual(place);
      expect.soft({ ...(await readImage(path('out.tif'))), data: source.data }, file).toEqual(source);
    }
    await writeImage(path('out.tif'), { ...source, nodata: 7 });
    expect((await python.call('place_in_gdal', path('out.tif'))).nodata).toBe(7);
  }
});

test('labels lie on their source in nibabel', async () => {
  const path = scratchFolder();
  for (const file of await python.call('placed_scans', path())) {
    await writeImage(path('out.nii'), label(await readImage(file)));
    const place = await python.call('place_in_nibabel', file);
    expect(await python.call('place_in_nibabel', path('out.nii')), file).toEqual(place);
  }
});

test("tifffile finds a written scale where ImageJ's is", async () => {
  const path = scratchFolder()('out.tif');
  for (const [shape, axes] of [
    [{ depth: 3, spacing: [0.325, 1 / 3, 2.5] }, 'ZYX'],
    [{ depth: 3, channels: 3, spacing: [0.325, 1 / 3, 2.5] }, 'ZYXS'],
    [{ spacing: [500, 0.001] }, 'YX'],
  ]) {
    const image = randomImage({ width: 7, height: 5, unit: 'µm', ...shape }, Uint32Array);
    await writeImage(path, image);
    const [x, y, z = null] = image.spacing;
    expect(await python.call('scale_in_tifffile', path)).toEqual({
      spacing: [x, y, z],
      unit: 'um',
      axes,
      data: image.data,
    });
  }
});
