import { describe, expect, it } from 'vitest';
import { compressZstd, decompressZstd } from '../../lib/io/zstd.js';

const samples = Buffer.from(Array.from({ length: 5000 }, (_, index) => (index * index) % 251));

describe('Zstandard', () => {
  it('decodes a frame that does not state its size', async () => {
    // RFC 8878: the magic number, a header with only a window, and a last block of five times 7.
    const frame = Buffer.from('28b52ffd00002b000007', 'hex');
    expect([...(await decompressZstd(frame, 100))]).toEqual([7, 7, 7, 7, 7]);
  });

  it('gives back what it encoded', async () => {
    expect(await decompressZstd(await compressZstd(samples), samples.length)).toEqual(samples);
  });

  it('refuses a cut frame, and one that outgrows its room', async () => {
    const frame = await compressZstd(samples);
    const code = 'ERR_ISLETS_DAMAGED_FILE';
    await expect(decompressZstd(frame.subarray(0, -1), samples.length)).rejects.toMatchObject({ code });
    await expect(decompressZstd(frame, samples.length - 1)).rejects.toMatchObject({ code });
    await expect(decompressZstd(frame, 2 ** 32)).rejects.toMatchObject({ code: 'ERR_ISLETS_TOO_LARGE' });
  });
});
