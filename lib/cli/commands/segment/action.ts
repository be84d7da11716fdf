// Each method of `islets segment`, as a call of the library.
import type { Image, Mask } from '../../../image/image.js';
import type { Point } from '../../../label/bounds.js';
import type { Labeling } from '../../../label/labeling.js';
import { borderPixelsAsync, surfaceBorderPixelsAsync } from '../../../masks/borders.js';
import { distanceTransformAsync } from '../../../masks/distance.js';
import { cannyAsync, gradientAsync } from '../../../masks/edges.js';
import { horizonAsync } from '../../../masks/horizon.js';
import { mergeParts, octants, quadrants } from '../../../masks/parts.js';
import { hysteresisAsync } from '../../../masks/threshold.js';
import { backgroundAsync } from '../../../regions/background.js';
import { orientedGeodesicStarAsync } from '../../../regions/geodesic-star.js';
import { minimumSpanningForestAsync } from '../../../regions/spanning-forest.js';
import { watershedAsync } from '../../../regions/watershed.js';
import { Batch, type Output } from '../../input/batch.js';
import { findForeground, maskOf } from '../../input/foreground.js';
import { filledMaskOf } from '../../input/holes.js';
import { chosenChannelOf, connectivityFor, greyOf, withoutAlpha } from '../../input/images.js';
import type { Task } from '../../input/task.js';
import { reportComponents } from '../../output/components.js';
import { checkPicturesFor, writeMask, writeOverlay } from '../../output/pictures.js';
import { printEach } from '../../output/print.js';
import { inPieces } from '../../output/report.js';
import { UsageError } from '../../terminal/errors.js';
import type { Terminal } from '../../terminal/terminal.js';
import { findComponents } from '../label/find.js';
import type { MethodName, SegmentFlags } from './flags.js';

type Method = (files: string[], flags: SegmentFlags, terminal: Terminal) => Promise<void>;
type Work<Result> = (image: Image, flags: SegmentFlags, task: Task) => Promise<Result>;

/** For a flag that the method's own parser insists on. */
function required<Value>(value: Value | undefined): Value {
  return value as Value;
}

function sideInputsOf({ seeds, markers, mask, edges, features }: SegmentFlags): (string | undefined)[] {
  return [seeds, markers, mask, edges, features];
}

function writing(
  work: Work<void>,
  outputsOf = (flags: SegmentFlags): Output[] => [['--output', flags.output]],
): Method {
  return (files, flags, terminal) => {
    const outputs: Output[] = [...outputsOf(flags), ['--overlay', flags.overlay]];
    return new Batch(files, flags, terminal, { outputs, sideInputs: sideInputsOf(flags) }).run(
      async (task) => {
        const image = await task.read();
        checkPicturesFor(task, image, flags.output, flags);
        task.step('segmenting');
        await work(image, flags, task);
      },
    );
  };
}

function makingMask(work: Work<Mask>): Method {
  return writing(async (image, flags, task) => {
    const mask = await work(image, flags, task);
    if (flags.output) await writeMask(task, flags.output, mask);
    await writeOverlay(task, image, mask, flags);
  });
}

function makingImage(work: Work<Image>): Method {
  return writing(async (image, flags, task) => {
    await task.writeImage(required(flags.output), await work(image, flags, task));
  });
}

function makingRegions(work: Work<Labeling>): Method {
  return (files, flags, terminal) => {
    const find = (task: Task, image: Image) => {
      task.step('segmenting');
      return work(image, flags, task);
    };
    return reportComponents(
      files,
      { ...flags, labels: flags.labels ?? flags.output },
      terminal,
      { find },
      {
        outputs: [['--cost', flags.cost]],
        sideInputs: sideInputsOf(flags),
      },
    );
  };
}

function makingParts(count: number, cut: (image: Image) => Image[]): Method {
  return writing(
    async (image, { output }, task) => {
      for (const [index, part] of cut(chosenChannelOf(image, task)).entries())
        await task.writeImage(required(output), part, { part: index + 1 });
    },
    ({ output }) => Array.from({ length: count }, (_, index) => ['--output', output, { part: index + 1 }]),
  );
}

function onGrey<Result>(work: Work<Result>): Work<Result> {
  return (image, flags, task) => work(greyOf(image, task.channel), flags, task);
}

function thresholding(preset: SegmentFlags): Work<Mask> {
  return async (image, flags, task) => maskOf(await findForeground(task, image, { ...flags, ...preset }));
}

async function flood(grey: Image, flags: SegmentFlags, task: Task): Promise<Labeling> {
  const { radius, object, background, invert } = flags;
  const options = {
    radius,
    object,
    background,
    invert,
    connectivity: connectivityFor(grey, flags),
    seeds: await task.readBeside(flags.seeds),
    markers: flags.marker ?? (await task.readBeside(flags.markers)),
    mask: await task.readBeside(flags.mask),
  };
  const basins = await watershedAsync(
    flags.gradient ? await gradientAsync(grey, { sigma: flags.sigma }) : grey,
    options,
  );
  if (flags.cost) await task.writeImage(flags.cost, basins.cost);
  return basins;
}

const listHorizon: Method = (files, flags, terminal) =>
  printEach(new Batch(files, flags, terminal, {}), flags, terminal, async (task, print) => {
    const { threshold, borderLength, offset } = flags;
    // The library averages alpha too, so that opaque black would not be space.
    const image = withoutAlpha(chosenChannelOf(await task.read(), task));
    const points = await horizonAsync(image, { threshold, borderLength, offset });
    await print<Point>({
      file: task.file,
      shape: image,
      noun: 'point',
      count: points.length,
      columns: [
        ['x', ({ x }) => x],
        ['y', ({ y }) => y],
      ],
      pieces: inPieces(points.length, (index) => points[index]),
    });
  });

const mergeFiles: Method = async (files, flags, terminal) => {
  const output = required(flags.output);
  const batch = new Batch(files, flags, terminal, { outputs: [['--output', output]], writesOnce: true });
  const { length } = batch.files;
  if (length !== 4 && length !== 8) throw new UsageError(`Expected 4 or 8 parts, but received ${length}`);
  const parts: Image[] = [];
  await batch.run(async (task) => {
    parts.push(chosenChannelOf(await task.read(), task));
  });
  if (parts.length === length) await batch.task(batch.files[0]).writeImage(output, mergeParts(parts));
};

const METHODS: Record<MethodName, Method> = {
  threshold: makingMask(thresholding({})),
  otsu: makingMask(thresholding({ otsu: true })),
  sauvola: makingMask(thresholding({ sauvola: true })),
  hysteresis: makingMask(onGrey((grey, { thresholds }) => hysteresisAsync(grey, ...required(thresholds)))),
  background: makingMask(
    onGrey(async (grey, { edges }, task) => backgroundAsync(grey, { edges: await task.readBeside(edges) })),
  ),
  'geodesic-star': makingMask(
    onGrey((grey, { object = [], background = [], polarity, bending }) =>
      orientedGeodesicStarAsync(grey, { object, background, alpha: polarity, beta: bending }),
    ),
  ),
  'fill-holes': makingMask(async (image, flags, task) =>
    filledMaskOf(await findForeground(task, image, flags), connectivityFor(image, flags), flags.maxArea),
  ),
  canny: makingMask(
    onGrey((grey, { sigma, quantiles, thresholds }) => cannyAsync(grey, { sigma, quantiles, thresholds })),
  ),
  gradient: makingImage(onGrey((grey, { sigma }) => gradientAsync(grey, { sigma }))),
  distance: makingImage(async (...args) => distanceTransformAsync(await thresholding({})(...args))),
  borders: makingImage(
    onGrey((grey, flags) => borderPixelsAsync(grey, { connectivity: connectivityFor(grey, flags) })),
  ),
  'surface-borders': makingImage(onGrey((grey) => surfaceBorderPixelsAsync(grey))),
  watershed: makingRegions(onGrey(flood)),
  'split-touching': makingRegions((image, flags, task) =>
    findComponents(task, image, { ...flags, splitTouching: true }),
  ),
  'spanning-forest': makingRegions(async (image, flags, task) =>
    minimumSpanningForestAsync(chosenChannelOf(image, task), required(flags.regions), {
      connectivity: connectivityFor(image, flags),
      features: await task.readBeside(flags.features),
    }),
  ),
  horizon: listHorizon,
  quadrants: makingParts(4, quadrants),
  octants: makingParts(8, octants),
  'merge-parts': mergeFiles,
};

export function action(
  terminal: Terminal,
  method: MethodName,
  files: string[],
  flags: SegmentFlags,
): Promise<void> {
  return METHODS[method](files, flags, terminal);
}
