import type { NativeCall } from '../host/core.js';
import { type Job, job } from '../host/job.js';
import { Labeling } from '../label/labeling.js';
import { nativeBackend } from '../label/native-backend.js';
import { statsIn } from '../label/stats.js';
import { allocating } from '../support/errors.js';

/** A job that gives the components of `labeling` other pixels. They keep their labels and values. */
export function sameComponentsJob(
  labeling: Labeling,
  call: NativeCall<{ labels: Uint32Array } & Parameters<typeof statsIn>[0]>,
  threads: unknown,
): Job<Labeling> {
  const table = {
    frame: labeling,
    count: labeling.count,
    values: allocating(() => labeling.values?.slice()),
    connectivity: Labeling.connectivityOf(labeling),
  };
  return job(
    call,
    threads,
    (result) => new Labeling(nativeBackend, { ...table, labels: result.labels, stats: statsIn(result) }),
  );
}
