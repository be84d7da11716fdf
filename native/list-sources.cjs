// Prints, for binding.gyp, every .cpp file in the folders of sources.txt. CMakeLists.txt reads the same list.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

require('./generate/index.cjs');

for (const folder of readFileSync(join(__dirname, 'sources.txt'), 'utf8').trim().split(/\s+/)) {
  for (const file of readdirSync(join(__dirname, '..', folder)).sort()) {
    if (file.endsWith('.cpp')) console.log(`${folder}/${file}`);
  }
}
