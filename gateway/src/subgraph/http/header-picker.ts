import type { ReplyHeaders } from '../header-rules.js';

/** Finds a few headers among a reply's raw ones, without making a string of the others. */
export class HeaderPicker {
  readonly #namesByLength: (string[] | undefined)[] = [];

  /** `names` are in lower case. */
  constructor(names: readonly string[]) {
    for (const name of new Set(names)) (this.#namesByLength[name.length] ??= []).push(name);
  }

  /** Undefined where the reply has none of them. */
  pick(raw: readonly Buffer[]): ReplyHeaders | undefined {
    let picked: Map<string, string[]> | undefined;
    for (let at = 0; at < raw.length; at += 2) {
      const name = this.#nameOf(raw[at]);
      if (name === undefined) continue;
      const value = raw[at + 1]?.toString('latin1').trim() ?? '';
      picked ??= new Map();
      picked.set(name, [...(picked.get(name) ?? []), value]);
    }
    return picked;
  }

  #nameOf(bytes: Buffer | undefined): string | undefined {
    const candidates = bytes && this.#namesByLength[bytes.length];
    if (!candidates) return undefined;
    for (const name of candidates) if (spells(bytes, name)) return name;
    return undefined;
  }
}

function spells(bytes: Buffer, lowerCaseName: string): boolean {
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const lowerCase = byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte;
    if (lowerCase !== lowerCaseName.charCodeAt(at)) return false;
  }
  return true;
}
