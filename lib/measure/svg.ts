import type { Shape } from '../image/image.js';
import { CHARACTERS_PER_PIECE, type FlatOutlines } from './flat-outlines.js';
import type { Polygon, Ring } from './geometry.js';

function lineTo(fromX: number, fromY: number, x: number, y: number): string {
  if (y === fromY) return `H${x}`;
  return x === fromX ? `V${y}` : `L${x} ${y}`;
}

function subpath(ring: Ring): string {
  const commands = ring.map(([x, y], index) =>
    index === 0 ? `M${x} ${y}` : lineTo(...ring[index - 1], x, y),
  );
  return `${commands.join('')}Z`;
}

export function svgPath(polygons: Polygon[]): string {
  return polygons.flat().map(subpath).join('');
}

/** A document with a path for each label, in pieces. */
export function* svgText(flat: FlatOutlines, { width, height }: Shape): Generator<string> {
  const { points, ringStarts, polygonStarts, outlineStarts } = flat;
  let text = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">\n`;
  for (let label = 1, ring = 0; label < outlineStarts.length; label++) {
    text += `<path data-label="${label}" d="`;
    for (; ring < polygonStarts[outlineStarts[label]]; ring++) {
      const first = 2 * ringStarts[ring];
      text += `M${points[first]} ${points[first + 1]}`;
      for (let at = first + 2; at < 2 * ringStarts[ring + 1]; at += 2) {
        text += lineTo(points[at - 2], points[at - 1], points[at], points[at + 1]);
        if (text.length < CHARACTERS_PER_PIECE) continue;
        yield text;
        text = '';
      }
      text += 'Z';
    }
    text += '"/>\n';
  }
  yield `${text}</svg>\n`;
}
