import type { Shape } from '../image/image.js';
import type { Polygon, Ring } from './geometry.js';

function subpath(ring: Ring): string {
  const commands = ring.map(([x, y], index) => {
    if (index === 0) return `M${x} ${y}`;
    const [fromX, fromY] = ring[index - 1];
    if (y === fromY) return `H${x}`;
    return x === fromX ? `V${y}` : `L${x} ${y}`;
  });
  return `${commands.join('')}Z`;
}

export function svgPath(polygons: Polygon[]): string {
  return polygons.flat().map(subpath).join('');
}

/** `paths` starts with that of label 1. */
export function svgDocument({ width, height }: Shape, paths: string[]): string {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    ...paths.map((path, index) => `<path data-label="${index + 1}" d="${path}"/>`),
    '</svg>\n',
  ].join('\n');
}
