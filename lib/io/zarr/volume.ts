// Finds the image or volume that the options choose in a Zarr: a bare array, or a level of an OME-Zarr.
import type { Shape } from '../../image/image.js';
import { rangeError, unsupported, withCode } from '../../support/errors.js';
import { type AxisName, chooseAxes, endsInColours, type NamedAxis, nameAxes } from '../axes.js';
import { aboutFile, damaged } from '../errors.js';
import { type Choice, optionName } from '../settings.js';
import { convertLength, type Scale, scaleOf } from '../units.js';
import { joinKeys, RUN_FOLDER } from './location.js';
import { type ArrayMetadata, asList, asObject, type Json, readNode, type ZarrNode } from './metadata.js';
import type { Store } from './store.js';

/** Along z, y and x. An image is one slice. */
export type Triple = [number, number, number];

/** Plain data that says which samples of an array make an image or volume. */
export interface Volume extends Shape, Scale {
  array: ArrayMetadata;
  /** For each axis of the array: the index that is read, or what it becomes. */
  axes: (number | 'z' | 'y' | 'x' | 'sample')[];
  channels: number;
  /** Where the first pixel lies along x, y and z, in `unit`. */
  translation?: number[];
}

interface Level {
  array: ArrayMetadata;
  /** As OME describes them: a name, and perhaps a type and a unit. */
  axes: Json[];
  transformations: Json[];
}

/** Of OME-Zarr before 0.3, which names no axes. */
const FIVE_AXES = ['t', 'c', 'z', 'y', 'x'];

const LEAST_PICTURE_SIDE = 128;

const asAxes = (axes: unknown): Json[] =>
  asList(axes).map((axis) => (typeof axis === 'string' ? { name: axis } : asObject(axis)));

export function unfinished(): Error {
  return damaged('it is the output of a run that has not finished. The same run, started again, resumes');
}

async function nodeAt(store: Store, path: string): Promise<ZarrNode> {
  const node = await readNode(store, path);
  if (node) return node;
  if (path !== '') throw damaged(`it has nothing at ${path}`);
  if (await store.get(`${RUN_FOLDER}/session`)) throw unfinished();
  throw withCode(new Error('there is no Zarr array or group there'), 'ERR_ISLETS_UNKNOWN_FORMAT');
}

function noSuchLevel(count: number, choice: Choice): Error {
  const has = count === 1 ? 'only one level' : `${count} levels, counted from 0`;
  const message = `it has ${has}, so ${optionName(choice, 'level')} cannot be ${choice.level}`;
  return rangeError('ERR_ISLETS_INVALID_VALUE', message);
}

async function findLevel(store: Store, path: string, choice: Choice): Promise<[Level, Choice]> {
  const { attributes, array, dimensionNames } = await nodeAt(store, path);
  const { level = 0, series } = choice;
  if (array) {
    if (level > 0) throw noSuchLevel(1, choice);
    return [{ array, axes: asAxes(dimensionNames), transformations: [] }, choice];
  }
  const ome = asObject(attributes.ome ?? attributes);
  const [multiscale] = asList(ome.multiscales).map(asObject);
  if (!multiscale) {
    if (path !== '' || ome['bioformats2raw.layout'] === undefined)
      throw unsupported('it is a group that holds no OME image. Name an array or an image inside it');
    if (series === undefined && (await readNode(store, '1')))
      throw unsupported(`it holds several images. Choose with ${optionName(choice, 'series')}, from 0`);
    return findLevel(store, String(series ?? 0), { ...choice, series: undefined });
  }
  const datasets = asList(multiscale.datasets).map(asObject);
  if (level >= datasets.length) throw noSuchLevel(datasets.length, choice);
  const found = (await nodeAt(store, joinKeys(path, String(datasets[level].path)))).array;
  if (!found) throw damaged(`its level ${level} is no array`);
  const transformations = [datasets[level], multiscale].flatMap((owner) =>
    asList(owner.coordinateTransformations),
  );
  const axes = asAxes(multiscale.axes ?? FIVE_AXES);
  return [{ array: found, axes, transformations: transformations.map(asObject) }, choice];
}

function kindOf({ name, type }: Json): AxisName | undefined {
  if (type === 'space') return undefined;
  if (type === 'time' || /^(t|time)$/i.test(String(name))) return 'time';
  return type !== undefined || /^(c|channels?|bands?)$/i.test(String(name)) ? 'channel' : undefined;
}

/** Most arrays in Zarr are volumes, so only a plain case of RGB or RGBA is taken for one. */
function isPicture({ shape, type }: ArrayMetadata): boolean {
  const [height, width, colours] = shape.slice(-3);
  return (
    type === 'uint8' && (colours === 3 || colours === 4) && Math.min(height, width) >= LEAST_PICTURE_SIDE
  );
}

/** Whatever their names, the axes of space keep their stored order, so that the last is x. */
function namedAxes({ array, axes }: Level, choice: Choice): NamedAxis[] {
  const { shape } = array;
  if (shape.length < 2)
    throw unsupported(`it has ${shape.length === 1 ? 'one axis' : 'no axes'}, and an image has two`);
  const kinds = axes.map(kindOf);
  const inSpace = kinds.filter((kind) => kind === undefined).length;
  const saysEnough = inSpace < axes.length || axes.every(({ name }) => /^[xyz]$/i.test(String(name)));
  const isKnown = saysEnough || axes.every(({ type }) => type === 'space');
  if (axes.length !== shape.length || inSpace < 2 || inSpace > 3 || !isKnown)
    return nameAxes(shape, choice, isPicture(array) && endsInColours(shape, choice));
  const spatial: AxisName[] = ['x', 'y', 'z'];
  let left = inSpace;
  return shape.map((length, axis) => ({ name: kinds[axis] ?? spatial[--left], length }));
}

function placeOf(
  { axes, transformations }: Level,
  roles: Volume['axes'],
): Pick<Volume, keyof Scale | 'translation'> {
  if (transformations.length === 0) return {};
  const sides = (['x', 'y', 'z'] as const)
    .map((role) => roles.indexOf(role))
    .filter((axis) => axis >= 0)
    .map((axis) => {
      let [size, shift] = [1, 0];
      for (const { scale, translation } of transformations) {
        const factor = Number(asList(scale)[axis] ?? 1);
        size *= factor;
        shift = shift * factor + Number(asList(translation)[axis] ?? 0);
      }
      const unit = axes[axis]?.unit;
      return { size, shift, unit: typeof unit === 'string' ? unit : undefined };
    });
  const scale = scaleOf(sides);
  const translation = sides.map(({ shift, unit }) => convertLength(shift, unit, scale.unit));
  return translation.every(Number.isFinite) && translation.some(Boolean) ? { ...scale, translation } : scale;
}

export async function findVolume(store: Store, given: Choice): Promise<Volume> {
  try {
    const [level, choice] = await findLevel(store, '', given);
    const {
      axes: named,
      indices,
      width,
      height,
      depth,
      channels,
    } = chooseAxes(namedAxes(level, choice), choice);
    const axes = named.map(({ name, length }, axis): Volume['axes'][number] => {
      if (name === 'x' || name === 'y' || name === 'z') return name;
      return indices[axis] ?? (length === 1 ? 0 : 'sample');
    });
    if (axes.indexOf('sample') !== axes.lastIndexOf('sample'))
      throw unsupported('it has two axes of channels');
    return { array: level.array, axes, width, height, depth, channels, ...placeOf(level, axes) };
  } catch (error) {
    throw aboutFile(`read ${store.location}`, error);
  }
}

export function sidesOf({ width, height, depth = 1 }: Shape): Triple {
  return [depth, height, width];
}

export function chunkSidesOf({ array, axes }: Volume): Triple {
  return (['z', 'y', 'x'] as const).map((role) => array.chunks[axes.indexOf(role)] ?? 1) as Triple;
}
