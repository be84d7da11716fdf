// The least that a program must do to see the pixels of some pictures.
const sharp = require('sharp');

for (const file of process.argv.slice(2)) sharp(file).raw().toBuffer();
