// The examples in the README and docs/ compile under strict TypeScript, and run with nothing installed but islets.
// scripts/manual/examples.ts says how they are written. The guide's are run by docs-guide.test.ts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BLOCKS, GUIDE, isModule, stepsOf } from '../scripts/manual/examples.js';
import { exampleRunner } from './support/manual.js';
import { ROOT, runNode, scratchProject } from './support/project.js';

const runExample = exampleRunner();
const titled = (block) => [`${block.page}:${block.line}`, block];
const isSignature = (block) => block.language === 'ts' && !isModule(block);

test.each(BLOCKS.filter((block) => block.page !== GUIDE && stepsOf(block).length > 0).map(titled))(
  'the example at %s runs as it says',
  (_, block) => {
    runExample(block);
  },
);

test.each([
  ['prints something else', 'js', 'console.log(1); // → 2', /to match/],
  ['prints what it does not show', 'js', 'console.log(1);', /to match/],
  ['imports a package that a user lacks', 'js', "import 'sharp';", /Cannot find package/],
  ['gives a wrong count', 'console', '$ islets count sample.png\n…\n   59  sample.png', /to match/],
])('an example fails if it %s', (_, language, text, message) => {
  expect(() => runExample({ page: '', section: '', line: 1, language, text })).toThrow(message);
});

test('every example compiles under strict TypeScript', async () => {
  const cwd = scratchProject();
  const programs = BLOCKS.filter((block) => ['js', 'ts'].includes(block.language) && !isSignature(block));
  const files = programs.map((block) => {
    const file = `${block.page.replace(/\W/g, '-')}-${block.line}.${isModule(block) ? 'mts' : 'cts'}`;
    writeFileSync(join(cwd, file), block.text);
    return file;
  });
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'nodenext',
    lib: ['es2023', 'dom'],
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules', '@types')],
  };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const compiled = await runNode([join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc')], { cwd });
  expect(compiled).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a ts block that imports nothing, and so is not compiled, holds only signatures', () => {
  const statements = BLOCKS.filter(isSignature).filter(({ text }) =>
    /^(const|let|await|for) |\);$/m.test(text),
  );
  expect(statements).toEqual([]);
});
