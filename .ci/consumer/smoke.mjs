import { strictEqual } from 'node:assert';
import { label, measureAsync } from 'islets';
import { label as labelInTypeScript } from 'islets/pure';

const image = { data: Uint8Array.of(1, 0, 1), width: 3, height: 1 };
for (const find of [label, measureAsync, labelInTypeScript]) strictEqual((await find(image)).count, 2);
console.log('import: 2 components');
