/** `used` has held rows of someone's own. A database that began as the sample stays `sample`. */
export type Contents = 'empty' | 'sample' | 'used';

/** Sample rows refer to each other across services, so they may join no one's own. */
export function takesSample(all: Contents[]): boolean {
  return !all.includes('used');
}
