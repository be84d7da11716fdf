// Parsers of flags' values. Each takes the whole text or refuses it.
import { InvalidArgumentError } from 'commander';
import type { Shape } from '../../image/image.js';
import type { Point } from '../../label/bounds.js';
import { alternatives } from '../terminal/text.js';

export type Parser<Value> = (text: string) => Value;

// Number() would also take '', ' ', '0x10' and 'Infinity'.
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function refuse(expected: string): never {
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

export function numberWhere(expected: string, isValid: (value: number) => boolean): Parser<number> {
  return (text) => {
    const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
    return Number.isFinite(value) && isValid(value) ? value : refuse(expected);
  };
}

function describeRange(noun: string, least: number, most: number): string {
  if (most < Infinity) return `${noun} from ${least} to ${most}`;
  return least > -Infinity ? `${noun} of at least ${least}` : noun;
}

export function number(least = -Infinity, most = Infinity): Parser<number> {
  return numberWhere(describeRange('a number', least, most), (value) => value >= least && value <= most);
}

export const positive = numberWhere('a number above 0', (value) => value > 0);

export function integer(least = 0, most = Infinity): Parser<number> {
  return numberWhere(
    describeRange('a whole number', least, most),
    (value) => Number.isSafeInteger(value) && value >= least && value <= most,
  );
}

export function oneOf<const Choice extends string | number>(choices: readonly Choice[]): Parser<Choice> {
  return (text) => choices.find((choice) => String(choice) === text) ?? refuse(alternatives(choices));
}

export function list<Item>(item: Parser<Item>, most = Infinity): Parser<Item[]> {
  return (text) => {
    const items = text.split(',');
    return items.length <= most ? items.map((part) => item(part.trim())) : refuse(`at most ${most} values`);
  };
}

export function interval(bound = number()): Parser<[number, number]> {
  return (text) => {
    const ends = list(bound)(text);
    return ends.length === 2 && ends[0] <= ends[1] ? [ends[0], ends[1]] : refuse('two numbers, as LOW,HIGH');
  };
}

/** For a flag that may be repeated. */
export function points(text: string, earlier: Point[] = []): Point[] {
  const [x, y, z] = list(integer(), 3)(text);
  if (y === undefined) refuse('a pixel, as X,Y or X,Y,Z');
  return [...earlier, z === undefined ? { x, y } : { x, y, z }];
}

export function size(text: string): Shape {
  if (!/^\d+(x\d+){1,2}$/i.test(text)) refuse('WIDTHxHEIGHT or WIDTHxHEIGHTxDEPTH');
  const [width, height, depth] = text.split(/x/i).map(integer(1));
  return depth === undefined ? { width, height } : { width, height, depth };
}

export function path(text: string): string {
  return text === '' || text === '-' ? refuse('a path') : text;
}

export function pathEndingIn(...endings: string[]): Parser<string> {
  return (text) =>
    endings.some((ending) => text.toLowerCase().endsWith(ending))
      ? text
      : refuse(`a name that ends in ${alternatives(endings)}`);
}

const ANY_SAMPLES = ['.tif', '.tiff', '.npy', '.nii', '.nii.gz'];
export const imagePath = pathEndingIn('.png', ...ANY_SAMPLES);
export const floatImagePath = pathEndingIn(...ANY_SAMPLES);
