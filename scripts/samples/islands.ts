import sharp from 'sharp';

const WIDTH = 640;
const HEIGHT = 400;

// Centre, radius, and the phase of the coast's wobble.
const ISLANDS = [
  [150, 130, 78, 0.4],
  [400, 250, 96, 2.1],
  [540, 86, 44, 4.0],
  [330, 72, 28, 1.2],
  [96, 310, 42, 5.3],
  [218, 300, 22, 3.1],
  [574, 326, 24, 0.9],
  [586, 200, 11, 2.6],
];

function coast(x: number, y: number, radius: number, phase: number): string {
  const points = Array.from({ length: 120 }, (_, step) => {
    const angle = (step / 120) * 2 * Math.PI;
    const wobble =
      0.14 * Math.sin(2 * angle + phase) +
      0.1 * Math.sin(3 * angle + 2 * phase) +
      0.05 * Math.sin(7 * angle - phase);
    return [x + radius * (1 + wobble) * Math.cos(angle), y + radius * (1 + wobble) * Math.sin(angle)];
  });
  return points.join(' ');
}

/** Eight bright islands in a dark sea, the largest with a lake: an RGB PNG of 640 × 400. */
export function drawIslands(): Promise<Buffer> {
  const islands = ISLANDS.map(([x, y, radius, phase]) => `<polygon points="${coast(x, y, radius, phase)}"/>`);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}">
    <radialGradient id="land"><stop stop-color="#faf3dc"/><stop offset="1" stop-color="#cdbb8a"/></radialGradient>
    <rect width="100%" height="100%" fill="#10304a"/>
    <g fill="url(#land)">${islands.join('')}</g>
    <polygon points="${coast(412, 244, 26, 1)}" fill="#10304a"/>
  </svg>`;
  return sharp(Buffer.from(svg))
    .removeAlpha()
    .png({ compressionLevel: 9, adaptiveFiltering: true })
    .toBuffer();
}
