import { stat } from 'node:fs/promises';
import { readTextFile, writeTextFile } from '../../config/text-file.js';
import { isObject } from '../../core/json.js';
import { parseUsageReport } from './format.js';
import type { UsageWindow } from './window.js';

/**
 * `usage.file`. What is there is read before it is replaced, so one that cannot be read is never
 * replaced, and a gateway that takes over from another keeps what that one wrote last.
 */
export class UsageFile {
  /** Identifies the version of the file that is already in the window. */
  #absorbed: string | undefined;

  constructor(
    private readonly path: string,
    private readonly window: UsageWindow,
  ) {}

  async load(): Promise<void> {
    const version = await this.#version();
    if (version === undefined || version === this.#absorbed) return;
    const text = await readTextFile(this.path);
    if (text.trim()) this.window.absorb([parseUsageReport(text, this.path)]);
    this.#absorbed = version;
  }

  async save(complete: boolean): Promise<void> {
    await this.load();
    const report = { ...this.window.report(), complete };
    await writeTextFile(this.path, `${JSON.stringify(report)}\n`);
    this.#absorbed = await this.#version();
  }

  async #version(): Promise<string | undefined> {
    try {
      const { ino, size, mtimeMs } = await stat(this.path);
      return `${ino} ${size} ${mtimeMs}`;
    } catch (error) {
      if (isObject(error) && error.code === 'ENOENT') return undefined;
      throw error;
    }
  }
}
