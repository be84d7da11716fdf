import { mostThatFit } from '../host/heap.js';
import {
  type AsyncOptions,
  finishInSlices,
  ITEMS_PER_STEP,
  type Job,
  listInSlices,
  runAsync,
  runSync,
} from '../host/job.js';
import type { ImageInput } from '../image/image.js';
import { allocate } from '../image/pixel-array.js';
import { checkPlane } from '../image/plane.js';
import type { Bounds } from '../label/bounds.js';
import { checkGridConnectivity } from '../label/grid-connectivity.js';
import { checkBoolean, checkOptions } from '../support/checks.js';
import { checkSteps, type GridOptions } from './options.js';
import * as jobs from './topology.jobs.js';

export interface TrajectoriesOptions extends GridOptions {
  /** How many thresholds, evenly spaced from the image's least value to its greatest. Default: 100. */
  steps?: number;
  /** Counts the outermost pixels as background at every step. Default: false. */
  clearBorder?: boolean;
}

/** One object at one threshold. */
export interface TrajectoryState {
  /** Its label among the components of that step. */
  label: number;
  area: number;
  /** The highest value inside it. */
  max: number;
  step: number;
  threshold: number;
  bounds: Bounds;
}

export interface Trajectories {
  /** Each object's states. Sorted by the first: `max`, `area` and `label` descending, and then `step`. */
  trajectories: TrajectoryState[][];
  /** Each trajectory's first threshold. */
  birth: Float64Array;
  /** The last threshold at which each exists. */
  death: Float64Array;
  /** The label image of the last step. */
  labels: Uint32Array;
  /** The threshold of each step. */
  thresholds: Float64Array;
}

// One row for each state, by step.
type StateColumns = Record<'trajectory' | 'step' | 'label' | 'area', Uint32Array> & {
  [Side in keyof Bounds]: Uint32Array;
};

interface NativeResult extends StateColumns, Pick<Trajectories, 'labels' | 'thresholds'> {
  max: Float64Array;
  count: number;
}

const BYTES_PER_STATE = 256;
const MAX_STATES = 2 ** 26;

function stateAt(columns: NativeResult, row: number): TrajectoryState {
  const { left, top, front, width, height, depth, label, area, max, step, thresholds } = columns;
  const bounds: Bounds = { left: left[row], top: top[row], width: width[row], height: height[row] };
  if (front && depth) {
    bounds.front = front[row];
    bounds.depth = depth[row];
  }
  return {
    label: label[row],
    area: area[row],
    max: max[row],
    step: step[row],
    threshold: thresholds[step[row]],
    bounds,
  };
}

function* toTrajectories(result: NativeResult): Generator<void, Trajectories> {
  const { count, trajectory, labels, thresholds } = result;
  const [birth, death] = [allocate(Float64Array, count), allocate(Float64Array, count)];
  const paths = yield* listInSlices(count, (): TrajectoryState[] => []);
  for (let row = 0; row < trajectory.length; row++) {
    const state = stateAt(result, row);
    const path = trajectory[row];
    if (paths[path].push(state) === 1) birth[path] = state.threshold;
    death[path] = state.threshold;
    if (row % ITEMS_PER_STEP === 0) yield;
  }
  return {
    trajectories: paths,
    birth,
    death,
    labels,
    thresholds,
  };
}

function trajectoriesJob(input: ImageInput, given: unknown): Job<Trajectories> {
  const options = checkOptions(given, ['steps', 'connectivity', 'clearBorder', 'channel', 'threads']);
  const { steps, connectivity, clearBorder = false, threads } = options;
  const plane = checkPlane(input, options.channel);
  const call = jobs.trajectories({
    plane,
    steps: checkSteps(steps),
    options: {
      connectivity: checkGridConnectivity(connectivity, plane.image),
      clearsBorder: checkBoolean('clearBorder', clearBorder),
      mostStates: mostThatFit(BYTES_PER_STATE, MAX_STATES),
    },
  });
  return finishInSlices(call, threads, toTrajectories);
}

/**
 * Follows each object as a rising threshold shrinks and splits it.
 * @throws `ERR_ISLETS_UNSUPPORTED` if the image has several channels.
 * @throws `ERR_ISLETS_INVALID_VALUE` unless `steps` is a whole number from 1 to 65,536.
 * @example
 * const { birth, death } = trajectories(image, { steps: 50 });
 */
export function trajectories(image: ImageInput, options?: TrajectoriesOptions): Trajectories {
  return runSync(trajectoriesJob(image, options));
}

/** `trajectories`, off the event loop. */
export function trajectoriesAsync(
  image: ImageInput,
  options?: TrajectoriesOptions & AsyncOptions,
): Promise<Trajectories> {
  return runAsync(options, (rest) => trajectoriesJob(image, rest));
}
