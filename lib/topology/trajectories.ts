import { type AsyncOptions, type Job, runAsync, runSync } from '../addon/job.js';
import { checkGreyImage, type ImageInput } from '../image/image.js';
import { imageArguments } from '../image/native-arguments.js';
import type { Bounds } from '../label/component.js';
import { checkGridConnectivity } from '../label/grid-connectivity.js';
import { checkBoolean, checkOptions, checkThreads, type ThreadOptions } from '../support/checks.js';
import { mostThatFit } from '../support/heap.js';
import { checkSteps, type GridOptions } from './options.js';

export interface TrajectoriesOptions extends GridOptions, ThreadOptions {
  /** How many thresholds, evenly spaced from the image's least value to its greatest. Default: 100. */
  steps?: number;
  /** Counts the outermost pixels as background at every step. */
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

function toTrajectories(result: NativeResult): Trajectories {
  const { count, trajectory, labels, thresholds } = result;
  const paths = Array.from({ length: count }, (): TrajectoryState[] => []);
  for (let row = 0; row < trajectory.length; row++) paths[trajectory[row]].push(stateAt(result, row));
  return {
    trajectories: paths,
    birth: Float64Array.from(paths, (states) => states[0].threshold),
    death: Float64Array.from(paths, (states) => states[states.length - 1].threshold),
    labels,
    thresholds,
  };
}

function trajectoriesJob(input: ImageInput, given: unknown): Job<Trajectories> {
  const options = checkOptions(given, ['steps', 'connectivity', 'clearBorder', 'threads']);
  const { steps, connectivity, clearBorder = false, threads } = options;
  const image = checkGreyImage(input);
  return {
    name: 'trajectories',
    threads: checkThreads(threads),
    args: [
      ...imageArguments(image),
      checkSteps(steps),
      checkGridConnectivity(connectivity, image),
      checkBoolean('clearBorder', clearBorder),
      mostThatFit(BYTES_PER_STATE, MAX_STATES),
    ],
    finish: toTrajectories,
  };
}

/** Follows each object as a rising threshold shrinks and splits it. */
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
