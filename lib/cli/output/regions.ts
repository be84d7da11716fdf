// The outlines and masks of --geojson, --svg and --coco.
import type { Labeling } from '../../label/labeling.js';
import { cocoMasksAsync } from '../../measure/coco-masks.js';
import { crsMember } from '../../measure/geojson.js';
import { outlinesAsync } from '../../measure/outlines.js';
import type { Task } from '../input/task.js';
import { FileError } from '../terminal/errors.js';
import type { ComponentFlags } from './component-flags.js';
import type { ComponentRow } from './component-rows.js';
import type { Report } from './report.js';

// Among more objects than this, some would share a class.
const FEW_OBJECTS = 8;

function checkCategories(task: Task, { values, count }: Labeling): void {
  if (!values) return;
  if (values.length > count + 1 || !values.subarray(1).every(Number.isInteger))
    throw new FileError('Its values are not whole numbers, so they make no categories. Give --category');
  if (count > FEW_OBJECTS && 2 * new Set(values).size > count)
    task.note('each value is a category. If they are the ids of instances, add --category NAME');
}

export async function regionsOf(
  task: Task,
  labeling: Labeling,
  { coco, category, geojson, svg, simplify, sharedBorders, mapCoordinates }: ComponentFlags,
): Promise<Pick<Report<ComponentRow>, 'regionOf' | 'crs' | 'svg'>> {
  if (coco) {
    if (category === undefined) checkCategories(task, labeling);
    const masks = await cocoMasksAsync(labeling, { compressed: true });
    return { regionOf: ({ label }) => masks.text(label) };
  }
  if (!geojson && !svg) return {};
  task.step('outlining');
  const outlines = await outlinesAsync(labeling, { simplify, shared: sharedBorders });
  if (svg) return { svg: outlines.svgText() };
  const crs = mapCoordinates && crsMember(labeling.crs);
  if (mapCoordinates && !crs)
    task.note('its coordinate system has no EPSG code, so the GeoJSON cannot name it');
  return { regionOf: ({ label }) => outlines.geometryText(label, { mapCoordinates }), crs };
}
