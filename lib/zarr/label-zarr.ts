import { abortError } from '../host/abort.js';
import { openImageStream } from '../io/open-stream.js';
import { checkLocation, isZarr } from '../io/zarr/location.js';
import { checkRequest, type LabelZarrOptions } from './options.js';
import { labelSource } from './run.js';
import { openZarrSource, streamSource } from './source.js';
import type { ZarrTable } from './table.js';

/**
 * Labels an image or volume of any size, block by block. The labels and the table are those of `label` on the whole
 * array, whatever the chunks and the workers. An interrupted run resumes when it is started again.
 *
 * @param input A Zarr array or OME-Zarr image, as a path or a file, http, https or s3 URL. Or the path of a TIFF, PNG,
 * NIfTI or other file that can be read a row at a time.
 * @throws `ERR_ISLETS_OUTPUT_EXISTS` if `output` is a finished Zarr and `overwrite` is not set, or holds other files.
 * @throws `ERR_ISLETS_DAMAGED_FILE` for a damaged chunk, which the message names.
 * @throws `ERR_ISLETS_FILE_ACCESS` if a store refuses, or fails for over a minute.
 * @throws `ERR_ISLETS_INPUT_CHANGED` if the input changes during the run.
 * @throws `ERR_ISLETS_SUPERSEDED` if another run starts on the same output.
 * @throws `ERR_ISLETS_UNSUPPORTED` for a predicate, an `Adjacency` or a tolerance, or if it needs a `channel` or `time`.
 * @throws `ERR_ISLETS_QUEUE_MISSING`, `ERR_ISLETS_QUEUE_FAILED` or `ERR_ISLETS_OUTSIDE_ROOTS` with a `queue`, if BullMQ is
 * not installed, Redis cannot be reached at the start, or a worker may not touch the input or the output.
 * @example
 * const table = await labelZarr('brain.zarr', { output: 'cells.zarr', criteria: above(900), minArea: 20 });
 * for await (const { label, area, centroid } of table) console.log(label, area, centroid);
 */
export async function labelZarr(input: string | URL, options?: LabelZarrOptions): Promise<ZarrTable> {
  const location = checkLocation('input', input);
  const request = checkRequest(options);
  const { signal, choice } = request;
  if (signal?.aborted) throw abortError(signal);
  if (isZarr(location)) return labelSource(await openZarrSource(location, choice, signal), request);

  const opened = await openImageStream(location, choice);
  try {
    return await labelSource(streamSource(opened, location), request);
  } finally {
    opened.stream.destroy();
  }
}
