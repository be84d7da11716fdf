import { checkSignal } from '../host/abort.js';
import type { AsyncOptions } from '../host/job.js';
import { runtime } from '../host/runtime.js';
import type { Rule } from '../image/criteria.js';
import { checkRuleFor } from '../image/foreground.js';
import { axisCounts } from '../image/image.js';
import { product } from '../io/axes.js';
import { type Choice, checkSettings, type ReadOptions } from '../io/settings.js';
import { checkLocation, isWeb } from '../io/zarr/location.js';
import { sidesOf, type Triple } from '../io/zarr/volume.js';
import { checkGridConnectivity, type GridConnectivity } from '../label/grid-connectivity.js';
import {
  checkBoolean,
  checkFunction,
  checkInteger,
  checkNumber,
  checkOneOf,
  checkOptions,
  checkThreads,
  checkTuple,
  type ThreadOptions,
} from '../support/checks.js';
import { rangeError, unsupported, wrongValue } from '../support/errors.js';
import { checkQueue, type QueueAddress } from './engines/redis.js';
import { chooseLayout, type Layout, layoutAround, MOST_BLOCK_VOXELS, mapAxes } from './grid.js';
import type { Plan } from './plan.js';
import type { ZarrProgress } from './progress.js';
import type { Source } from './source.js';

export interface LabelZarrOptions
  extends AsyncOptions,
    ThreadOptions,
    Pick<ReadOptions, 'level' | 'channel' | 'time' | 'series' | 'volume'> {
  /** The folder or `s3://` URL for the labels and the table. Without it, only the table is made. */
  output?: string | URL;
  /** Replaces a finished Zarr at `output`. Default: false. */
  overwrite?: boolean;
  /**
   * For a run with no `output`, a folder or `s3://` URL to work in, which also lets it resume. Default: a temporary
   * folder, or with a `queue`, a folder beside the input.
   */
  scratch?: string | URL;
  /** The `redis://` or `rediss://` URL of the queue from which workers take the tasks. Default: this process runs them. */
  queue?: string | URL;
  /** Called as steps finish, and at least once a second. */
  onProgress?: (progress: ZarrProgress) => void;
  /** Which pixels count, as for `label`, but never a predicate. */
  criteria?: Rule;
  /** 4 or 8 (the default) in an image; 6, 18 or 26 (the default) in a volume. */
  connectivity?: GridConnectivity;
  /** Which neighbouring foreground pixels connect. Default: `'foreground'`, all of them. */
  join?: 'foreground' | 'equal';
  /** Removes the components with fewer pixels than this, and numbers the rest without gaps. Default: 0. */
  minArea?: number;
  /**
   * The width, height and, in a volume, depth that a thread labels at once, up to 2²⁶ pixels. The result never depends
   * on it. Default: whole chunks of the input, about 2²³ pixels.
   */
  block?: ArrayLike<number>;
}

const OPTIONS = [
  ...['output', 'overwrite', 'scratch', 'queue', 'signal', 'onProgress', 'threads'],
  ...['level', 'channel', 'time', 'series', 'volume', 'criteria', 'connectivity', 'join', 'minArea', 'block'],
] as (keyof LabelZarrOptions)[];

/** The options, checked as far as they can be before the input is open. */
export interface Request
  extends Pick<Plan, 'join' | 'minArea'>,
    Pick<LabelZarrOptions, 'signal' | 'onProgress'> {
  output?: string;
  overwrite: boolean;
  scratch?: string;
  queue?: QueueAddress;
  threads: number;
  choice: Choice;
  unchecked: Partial<Record<'criteria' | 'connectivity' | 'block', unknown>>;
}

function checkWritable(name: string, value: unknown): string | undefined {
  const location = value === undefined ? value : checkLocation(name, value);
  if (location && isWeb(location)) throw unsupported(`Cannot write to ${location}: HTTP is only for reading`);
  return location;
}

export function checkRequest(options: unknown): Request {
  const given = checkOptions(options, OPTIONS);
  const { criteria, connectivity, block, join = 'foreground', minArea = 0, overwrite = false } = given;
  if (typeof criteria === 'function')
    throw unsupported('Blocks have no whole image to show a predicate. Use a rule, such as above(128)');
  if (typeof join === 'object' && join !== null)
    throw unsupported('A join by tolerance does not work in blocks. Use "foreground" or "equal"');
  if (typeof connectivity === 'object' && connectivity !== null)
    throw unsupported('An Adjacency does not work in blocks. Use a connectivity of 4, 8, 6, 18 or 26');
  if (given.output !== undefined && given.scratch !== undefined)
    throw unsupported('A run with an output works inside it, so it takes no scratch');
  if (given.output === undefined && overwrite === true)
    throw unsupported('Without an output, there is nothing to overwrite');
  const { level, channel, time, series, volume } = checkSettings({
    level: given.level,
    channel: given.channel,
    time: given.time,
    series: given.series,
    volume: given.volume,
  });
  return {
    output: checkWritable('output', given.output),
    overwrite: checkBoolean('overwrite', overwrite),
    scratch: checkWritable('scratch', given.scratch),
    queue: given.queue === undefined ? undefined : checkQueue(given.queue),
    signal: checkSignal(given.signal),
    onProgress:
      given.onProgress === undefined
        ? undefined
        : checkFunction('onProgress', given.onProgress as Request['onProgress']),
    threads: Math.min(checkThreads(given.threads) || Infinity, runtime().threads),
    choice: { channel, time, series, volume, level },
    join: checkOneOf('join', join, ['foreground', 'equal']),
    minArea: checkNumber('minArea', minArea, 0),
    unchecked: { criteria, connectivity, block },
  };
}

function checkLayout({ volume, chunk }: Source, given: unknown): Layout {
  const whole = sidesOf(volume);
  if (Math.max(...whole) >= 2 ** 32 || !Number.isSafeInteger(product(whole)))
    throw rangeError('ERR_ISLETS_TOO_LARGE', 'Expected sides below 2³² and fewer than 2⁵³ pixels in all');
  const usual = chooseLayout(whole, chunk);
  if (given === undefined) return usual;
  const [width, height, depth = 1] = checkTuple('block', given, axisCounts(volume), (name, side) =>
    checkInteger(name, side, 1),
  );
  const asked: Triple = [depth, height, width];
  // A block that spans an axis still holds whole chunks.
  const spanning = mapAxes(
    (axis) => Math.max(1, Math.ceil(whole[axis] / usual.chunk[axis])) * usual.chunk[axis],
  );
  const block = mapAxes((axis) => (asked[axis] >= whole[axis] ? spanning[axis] : asked[axis]));
  if (product(mapAxes((axis) => Math.min(block[axis], whole[axis]))) > MOST_BLOCK_VOXELS)
    throw wrongValue('block', `at most ${MOST_BLOCK_VOXELS} pixels`, given);
  return layoutAround(block, usual);
}

/** The plan, but for where the input lies. */
export function checkPlan(
  source: Source,
  { unchecked, join, minArea, output }: Request,
): Omit<Plan, 'input'> {
  const { volume, nodata } = source;
  return {
    volume,
    nodata,
    criteria: checkRuleFor(unchecked.criteria, volume.channels),
    connectivity: checkGridConnectivity(unchecked.connectivity, volume),
    join,
    minArea,
    writesLabels: output !== undefined,
    ...checkLayout(source, unchecked.block),
  };
}
