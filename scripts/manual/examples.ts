// Reads the examples out of the README and docs/, for the tests that check them and the script that draws their results.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const ROOT = join(__dirname, '..', '..');

export interface Block {
  page: string;
  /** The heading above it. */
  section: string;
  /** Of its first line, in the page. */
  line: number;
  language: string;
  text: string;
}

/** One run of Node. */
export interface Step {
  args: string[];
  /** The text of the file that the first argument names, if that is to be written first. */
  program?: string;
  /** The file that takes its stdout. */
  redirect?: string;
  /** The lines that the manual says it prints. In them, … stands for anything, and alone for any number of lines. */
  promised: string[];
}

function blocksOf(page: string): Block[] {
  const markdown = readFileSync(join(ROOT, page), 'utf8');
  let section = '';
  return [...markdown.matchAll(/^#+ ([^\n]*)|^```(\w*)\n(.*?)^```/gms)].flatMap((found) => {
    const [, heading, language, text] = found;
    section = heading ?? section;
    const line = markdown.slice(0, found.index).split('\n').length + 1;
    return heading ? [] : { page, section, line, language, text };
  });
}

export const README = 'README.md';
export const GUIDE = 'docs/guide.md';

export const BLOCKS: Block[] = readdirSync(join(ROOT, 'docs'))
  .filter((file) => file.endsWith('.md'))
  .map((file) => `docs/${file}`)
  .concat(README)
  .flatMap(blocksOf);

export const isModule = ({ text }: Block): boolean => /^import /m.test(text);

/** A `js` block is a program, in which a comment that starts with → gives a line of its output. */
function programStep(block: Block): Step {
  return {
    args: [isModule(block) ? 'example.mjs' : 'example.cjs'],
    program: block.text,
    promised: [...block.text.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line),
  };
}

/** A `console` block holds commands, each after a $ and followed by its output. */
function commandStep(transcript: string): Step {
  const [line, ...promised] = transcript.trimEnd().split('\n');
  const [command, redirect] = line.split(' > ');
  const [name, ...args] = command.split(' ').map((word) => word.replace(/^'(.*)'$/, '$1'));
  if (name !== 'islets') throw new Error(`A console block can run only islets, not: ${line}`);
  return { args: [join(ROOT, 'dist', 'cli', 'main.js'), ...args], redirect, promised };
}

/** None for a block that is not meant to be run. */
export function stepsOf(block: Block): Step[] {
  if (block.language === 'js') return [programStep(block)];
  return block.language === 'console' ? block.text.split(/^\$ /m).slice(1).map(commandStep) : [];
}
