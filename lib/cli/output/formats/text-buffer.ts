const DIGIT_ZERO = 0x30;
const MOST_DIGITS = 10;

/** Gathers text as bytes. Joining millions of short strings takes several times as long as labelling them. */
export class TextBuffer {
  #bytes = Buffer.allocUnsafe(1 << 16);
  #length = 0;

  addBytes(bytes: Uint8Array): void {
    const all = this.#withRoomFor(bytes.length);
    for (let at = 0; at < bytes.length; at++) all[this.#length + at] = bytes[at];
    this.#length += bytes.length;
  }

  addAscii(text: string): void {
    const all = this.#withRoomFor(text.length);
    for (let at = 0; at < text.length; at++) all[this.#length + at] = text.charCodeAt(at);
    this.#length += text.length;
  }

  addUint32(value: number): void {
    const all = this.#withRoomFor(MOST_DIGITS);
    let end = this.#length + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    for (let at = end - 1, rest = value; at >= this.#length; at--) {
      const tens = (rest / 10) >>> 0;
      all[at] = DIGIT_ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.#length = end;
  }

  /** Leaves it empty. */
  take(): string {
    const text = this.#bytes.toString('utf8', 0, this.#length);
    this.#length = 0;
    return text;
  }

  #withRoomFor(count: number): Buffer {
    const needed = this.#length + count;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * needed);
    return this.#bytes;
  }
}
