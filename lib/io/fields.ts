// Numbers at fixed places in a binary header, in either byte order.

const METHODS = {
  uint8: 'Uint8',
  int16: 'Int16',
  uint16: 'Uint16',
  int32: 'Int32',
  uint32: 'Uint32',
  float32: 'Float32',
  float64: 'Float64',
} as const;

export type FieldType = keyof typeof METHODS | 'uint64';

export class Fields {
  readonly #view: DataView;
  readonly #isLittleEndian: boolean;

  constructor(bytes: Uint8Array, isBigEndian = false) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#isLittleEndian = !isBigEndian;
  }

  get(type: FieldType, offset: number): number {
    if (type === 'uint64') return Number(this.#view.getBigUint64(offset, this.#isLittleEndian));
    return this.#view[`get${METHODS[type]}`](offset, this.#isLittleEndian);
  }

  set(type: FieldType, offset: number, value: number): void {
    if (type === 'uint64') this.#view.setBigUint64(offset, BigInt(value), this.#isLittleEndian);
    else this.#view[`set${METHODS[type]}`](offset, value, this.#isLittleEndian);
  }
}
