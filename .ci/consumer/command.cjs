// Labels a picture with the installed command.
const { deepStrictEqual } = require('node:assert');
const { execSync } = require('node:child_process');
const { writeImage } = require('islets/io');

async function main() {
  await writeImage('picture.png', { data: Uint8Array.of(255, 0, 255, 0, 0, 0, 255, 0), width: 4, height: 2 });
  const output = execSync('npx --no islets label picture.png --json', { encoding: 'utf8' });
  const { width, height, count, components } = JSON.parse(output);
  const areas = components.map(({ area }) => area);
  deepStrictEqual({ width, height, count, areas }, { width: 4, height: 2, count: 2, areas: [1, 2] });
  console.log('command: 2 components');
}

main();
