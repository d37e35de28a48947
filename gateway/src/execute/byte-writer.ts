const initialCapacity = 1 << 18;
/** A buffer that one huge response has grown beyond this is not kept. */
const keptCapacity = 1 << 22;
const quote = 34;
const backslash = 92;

/**
 * Writes JSON as UTF-8 into one reused buffer. Escaping and encoding take a single pass, and no
 * large string is made: V8 gives each of those fresh pages of its own, which costs more than all
 * the rest of a wide response.
 */
export class ByteWriter {
  #bytes = Buffer.allocUnsafeSlow(initialCapacity);
  #end = 0;

  reset(): void {
    this.#end = 0;
    if (this.#bytes.length > keptCapacity) this.#bytes = Buffer.allocUnsafeSlow(initialCapacity);
  }

  /** A copy of what was written. */
  take(): Buffer {
    const copy = Buffer.allocUnsafe(this.#end);
    this.#bytes.copy(copy, 0, 0, this.#end);
    return copy;
  }

  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    let end = this.#end;
    for (let index = 0; index < text.length; index++) bytes[end++] = text.charCodeAt(index);
    this.#end = end;
  }

  /** Text that is JSON already. */
  json(text: string): void {
    this.#end += this.#reserve(text.length * 3).write(text, this.#end);
  }

  string(text: string): void {
    const bytes = this.#reserve(text.length * 3 + 2);
    let end = this.#end;
    bytes[end++] = quote;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x80) {
        if (code >= 32 && code !== quote && code !== backslash) bytes[end++] = code;
        else if (code >= 32 || code === 10) {
          bytes[end++] = backslash;
          bytes[end++] = code === 10 ? 110 : code;
        } else return this.json(JSON.stringify(text));
      } else if (code < 0x800) {
        bytes[end++] = 0xc0 | (code >> 6);
        bytes[end++] = 0x80 | (code & 63);
      } else if (code < 0xd800 || code > 0xdfff) {
        bytes[end++] = 0xe0 | (code >> 12);
        bytes[end++] = 0x80 | ((code >> 6) & 63);
        bytes[end++] = 0x80 | (code & 63);
      } else return this.json(JSON.stringify(text));
    }
    bytes[end++] = quote;
    this.#end = end;
  }

  #reserve(count: number): Buffer {
    if (this.#end + count > this.#bytes.length) this.#grow(count);
    return this.#bytes;
  }

  #grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(2 * (this.#end + count));
    this.#bytes.copy(larger, 0, 0, this.#end);
    this.#bytes = larger;
  }
}
