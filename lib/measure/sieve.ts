import { type AsyncOptions, type Job, job, runAsync, runSync } from '../host/job.js';
import { MAX_PIXELS } from '../image/image.js';
import { checkLabeling } from '../label/check-labeling.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { statsIn } from '../label/stats.js';
import { checkNumber, checkOptions, type ThreadOptions } from '../support/checks.js';
import * as jobs from './maps.jobs.js';

export interface SieveOptions extends ThreadOptions {
  /** Components of fewer pixels than this are merged. */
  minArea: number;
  /** Which pixels are neighbours. Default: as `label` was told; for labels from elsewhere, 4, or 6 in a volume. */
  connectivity?: GridConnectivity;
}

function sieveJob(labeling: Labeling, options: unknown): Job<Labeling> {
  checkLabeling(labeling);
  const {
    minArea,
    connectivity = Labeling.connectivityOf(labeling),
    threads,
  } = checkOptions(options, ['minArea', 'connectivity', 'threads']);
  const settings = {
    minArea: Math.min(Math.ceil(checkNumber('minArea', minArea, 0)), MAX_PIXELS + 1),
    connectivity: checkGridConnectivity(connectivity, labeling, 'faces'),
  };
  return job(jobs.sieve({ labeling, values: labeling.values, settings }), threads, (result) => {
    const { count, labels, values } = result;
    const table = { frame: labeling, count, values, connectivity: settings.connectivity };
    return new Labeling(nativeBackend, { ...table, labels, stats: statsIn(result) });
  });
}

/**
 * Merges each small component into its largest neighbour, whose value it takes, until no small one with a neighbour
 * is left. Neighbours that then have the same value become one. The background is no neighbour, and stays as it is.
 * @throws `ERR_ISLETS_INVALID_TYPE` if `labeling` is not a `Labeling`, or `minArea` is missing.
 * @throws `ERR_ISLETS_STALE_LABELS` if the labels have been overwritten, or reused as `out`.
 * @example
 * const parcels = sieve(label(cover, { join: 'equal', connectivity: 4 }), { minArea: 20 });
 */
export function sieve(labeling: Labeling, options: SieveOptions): Labeling {
  return runSync(sieveJob(labeling, options));
}

/** `sieve`, off the event loop. */
export function sieveAsync(labeling: Labeling, options: SieveOptions & AsyncOptions): Promise<Labeling> {
  return runAsync(options, (rest) => sieveJob(labeling, rest));
}
