// The layout of native/web/slot.h.

export const Kind = {
  other: 0,
  undefined: 1,
  flag: 2,
  number: 3,
  array: 4,
  writtenArray: 5,
  handle: 6,
  failure: 7,
} as const;

export interface Slot {
  kind: number;
  /** A number, a flag, a handle's id or an array's length. */
  number: number;
  type: number;
  data: number;
  name: number;
}

export const SLOT_BYTES = 24;

export function readSlot(memory: DataView, at: number): Slot {
  return {
    number: memory.getFloat64(at, true),
    kind: memory.getUint32(at + 8, true),
    type: memory.getUint32(at + 12, true),
    data: memory.getUint32(at + 16, true),
    name: memory.getUint32(at + 20, true),
  };
}

export function writeSlot(
  memory: DataView,
  at: number,
  { kind, number, type, data }: Omit<Slot, 'name'>,
): void {
  memory.setFloat64(at, number, true);
  memory.setUint32(at + 8, kind, true);
  memory.setUint32(at + 12, type, true);
  memory.setUint32(at + 16, data, true);
}
