import { isFlat } from '../image/image.js';
import { unsupported, withCode, wrongType } from '../support/errors.js';
import { Labeling } from './labeling.js';

const EXPECTED = 'a Labeling, from label or fromLabels';

function describeLookalike(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if ('labels' in value && 'width' in value) return 'a copy of one. Restore it with fromLabels';
  if ('data' in value) return 'a plain image. Pass a mask to label, or an image of ids to fromLabels';
  return 'stats' in value ? 'a result of measure, which has no label image' : undefined;
}

export function checkLabeling(labeling: unknown, name = 'labeling'): void {
  if (labeling instanceof Labeling) return;
  const lookalike = describeLookalike(labeling);
  if (lookalike === undefined) throw wrongType(name, EXPECTED, labeling);
  const message = `Expected ${name} to be ${EXPECTED}, but received ${lookalike}`;
  throw withCode(new TypeError(message), 'ERR_ISLETS_INVALID_TYPE');
}

export function checkFlatLabeling(labeling: Labeling, purpose: string): void {
  checkLabeling(labeling);
  if (!isFlat(labeling)) throw unsupported(`Expected a 2D labeling for ${purpose}, but received a volume`);
}
