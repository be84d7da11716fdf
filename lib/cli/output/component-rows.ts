// The fields that are printed for a component. Programs read them, so they never change.
import type { Shape } from '../../image/image.js';
import type { ComponentSummary } from '../../label/component.js';
import type { ComponentTable } from '../../label/measurement.js';
import { type Column, inPieces, type Report } from './report.js';

export type ComponentRow = Omit<ComponentSummary, 'touchesBorder'>;

export function rowOf({ label, area, bounds, centroid, value }: ComponentRow): ComponentRow {
  return { label, area, bounds, centroid, value };
}

/** What a volume of one slice adds to the columns of an image. */
export const DEPTH_COLUMNS = ['front', 'depth', 'centroidZ'];

export function componentColumns({ depth }: Shape, hasValues: boolean): Column<ComponentRow>[] {
  const isVolume = depth !== undefined;
  const columns: (Column<ComponentRow> | false)[] = [
    ['label', (row) => row.label],
    ['area', (row) => row.area],
    ['left', (row) => row.bounds.left],
    ['top', (row) => row.bounds.top],
    isVolume && ['front', (row) => row.bounds.front],
    ['width', (row) => row.bounds.width],
    ['height', (row) => row.bounds.height],
    isVolume && ['depth', (row) => row.bounds.depth],
    ['centroidX', (row) => row.centroid.x],
    ['centroidY', (row) => row.centroid.y],
    isVolume && ['centroidZ', (row) => row.centroid.z],
    hasValues && ['value', (row) => row.value],
  ];
  return columns.filter((column) => column !== false);
}

/** JSON prints the rows themselves, so for it they must hold their extra columns. */
export function reportOn(
  file: string,
  table: ComponentTable<ComponentSummary>,
  extras: Column<ComponentRow>[] = [],
  rowsHoldExtras = false,
): Report<ComponentRow> {
  const rowAt = (index: number): ComponentRow => {
    const row: ComponentRow & Record<string, unknown> = rowOf(table.get(index + 1));
    if (rowsHoldExtras) for (const [name, cellOf] of extras) row[name] = cellOf(row);
    return row;
  };
  return {
    file,
    shape: table,
    noun: 'component',
    count: table.count,
    columns: [...componentColumns(table, table.values !== undefined), ...extras],
    spareColumns: table.depth === 1 ? [...DEPTH_COLUMNS] : [],
    pieces: inPieces(table.count, rowAt),
  };
}
