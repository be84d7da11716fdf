// Two C++ types of one name compile without a word, and the linker then keeps the inline members of only one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/project.js';

/** The full names of the types that a file defines outside unnamed namespaces. Relies on clang-format. */
function typesIn(code) {
  const namespaces = [];
  const types = new Set();
  for (const line of code.split('\n')) {
    const opened = /^namespace ?([\w:]*) \{$/.exec(line);
    const type = /^(?:class|struct|union|enum(?: class)?) (\w+)(?: final)? (?::|\{)/.exec(line);
    if (opened) namespaces.push(opened[1]);
    else if (line.startsWith('}  // namespace')) namespaces.pop();
    else if (type && !namespaces.includes('')) types.add([...namespaces, type[1]].join('::'));
  }
  return [...types];
}

test('no two C++ files define a type of the same name', () => {
  const types = readdirSync(join(ROOT, 'native'), { recursive: true })
    .filter((file) => /\.(cpp|h)$/.test(file))
    .flatMap((file) => typesIn(readFileSync(join(ROOT, 'native', file), 'utf8')));
  expect(types).toContain('islets::measure::Overlap');
  expect(types.filter((type, index) => types.indexOf(type) < index)).toEqual([]);
});
