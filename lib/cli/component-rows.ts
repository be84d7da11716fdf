// The fields that are printed for a component. Programs read them, so they never change.
import type { Shape } from '../image/image.js';
import type { ComponentSummary } from '../label/component.js';
import type { Column } from './report.js';

export type ComponentRow = Omit<ComponentSummary, 'touchesBorder'>;

export function rowOf({ label, area, bounds, centroid, value }: ComponentRow): ComponentRow {
  return { label, area, bounds, centroid, value };
}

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
