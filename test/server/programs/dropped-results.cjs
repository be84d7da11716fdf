// Prints the megabytes of results that were made and dropped, and by how many the peak RSS grew meanwhile.
const { label, labelAsync } = require('islets');
const { solid } = require('./images.cjs');

const image = solid(512);
const CALLS = 3000;
const peakMegabytes = () => process.resourceUsage().maxRSS / 1024;

async function main(form) {
  const before = peakMegabytes();
  for (let call = 0; call < CALLS; call++) {
    if (form === 'sync') label(image);
    else await labelAsync(image);
  }
  console.log(
    JSON.stringify({ made: (CALLS * image.data.length * 4) / 2 ** 20, grown: peakMegabytes() - before }),
  );
}

main(process.argv[2]);
