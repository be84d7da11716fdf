// Every ```js block in the README and docs/ runs as a program of its own, next to the sample picture saved as
// islands.png. A comment that starts with → gives a line that the program must print; … in it matches anything.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { drawSamplePicture } from '../scripts/sample-picture.js';
import { ROOT, runNode, scratchProject } from './support/project.js';

const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((file) => file.endsWith('.md'))
    .map((file) => join(folder, file)),
);
const examples = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(([, code], index) => ({
    title: `${page}, example ${index + 1}`,
    code,
  })),
);
const picture = drawSamplePicture();

function pattern(line) {
  const parts = line.split('…').map((part) => part.replace(/[^\w ]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`);
}

describe('the manual', () => {
  test.each(examples)('$title', async ({ code }) => {
    const cwd = scratchProject();
    const file = /^import /m.test(code) ? 'example.mjs' : 'example.cjs';
    writeFileSync(join(cwd, file), code);
    writeFileSync(join(cwd, 'islands.png'), await picture);
    const { status, stdout, stderr } = await runNode([file], { cwd });
    expect(status, stderr).toBe(0);

    const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) =>
      expect.stringMatching(pattern(line)),
    );
    if (promised.length > 0) expect(stdout.trimEnd().split('\n')).toEqual(promised);
  });
});
