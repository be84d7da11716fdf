// Labels a picture with the installed command.
const { deepStrictEqual } = require('node:assert');
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { writeImage } = require('islets/io');
const { bin } = require('islets/package.json');

async function main() {
  await writeImage('picture.png', { data: Uint8Array.of(255, 0, 255, 0, 0, 0, 255, 0), width: 4, height: 2 });
  // The pattern reaches the command unexpanded, as it does on Windows.
  const args = [join('node_modules/islets', bin.islets), 'label', 'pict*.png', '--json'];
  const output = execFileSync(process.execPath, args, { encoding: 'utf8' });
  const { width, height, count, components } = [JSON.parse(output)].flat()[0];
  const areas = components.map(({ area }) => area);
  deepStrictEqual({ width, height, count, areas }, { width: 4, height: 2, count: 2, areas: [1, 2] });
  console.log('command: 2 components');
}

main();
