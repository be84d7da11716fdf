import type { Image } from '../../image/image.js';
import { brief } from '../terminal/text.js';
import type { Task } from './task.js';

/** A length is in the units of a calibrated file, which its user may not know it to be. */
export function noteLength(
  task: Task,
  flag: string,
  length: number,
  { spacing, unit }: Omit<Image, 'data'>,
): void {
  if (!spacing || spacing.every((size) => size === 1)) return;
  const pixels = [...new Set(spacing.map((size) => brief(length / size)))].join(' × ');
  task.note(
    `${flag} ${length} is in ${unit ?? "the file's units"}, which makes ${pixels} pixel${pixels === '1' ? '' : 's'}`,
  );
}
