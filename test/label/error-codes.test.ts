import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project';

function codesIn(...files) {
  const text = files.map((file) => readFileSync(join(ROOT, file), 'utf8')).join('\n');
  return [...new Set(text.match(/ERR_ISLETS_[A-Z_]+/g))].sort();
}

test('docs/errors.md lists exactly the codes in the source', () => {
  const sources = ['lib', 'native/core', 'native/jobs', 'native/node']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.(ts|cpp|h)$/.test(file));
  expect(codesIn('docs/errors.md')).toEqual(codesIn(...sources));
});
