const { objectType, takes: kinds } = require('./kinds.cjs');

const IMPORTS = {
  NativeCall: "import type { NativeCall } from '../host/core.js';",
  NativeHandle: "import type { NativeHandle } from '../host/core.js';",
  toProgram: "import { toProgram } from '../image/criteria-program.js';",
  Foreground: "import type { Foreground } from '../image/foreground.js';",
  Image: "import type { Image } from '../image/image.js';",
  Shape: "import type { Shape } from '../image/image.js';",
  PixelArray: "import type { PixelArray } from '../image/pixel-array.js';",
};

/** @type {(name: string, job: import('./kinds.cjs').Job) => string} */
function jobFunction(name, { takes, gives = {} }) {
  const { ts, flatten } = kinds.struct('', takes);
  const fields = Object.entries(gives);
  const result = [
    objectType(Object.fromEntries(fields.filter(([, field]) => !field.isSpread))),
    ...fields.filter(([, field]) => field.isSpread).map(([, field]) => field.ts),
  ].join(' & ');
  return `export function ${name}(given: ${ts}): NativeCall<${result}> {
  return { name: '${name}', args: [${flatten('given')}] };
}
`;
}

/** @param {import('./kinds.cjs').Table} table */
exports.typeScriptModule = ({ jobs }) => {
  const code = Object.entries(jobs)
    .map(([name, job]) => jobFunction(name, job))
    .join('\n');
  const imports = Object.entries(IMPORTS).filter(([name]) => new RegExp(`\\b${name}\\b`).test(code));
  return `${imports.map(([, line]) => line).join('\n')}\n\n${code}`;
};
