import { setFlagsFromString } from 'node:v8';

/**
 * Has V8 collect when the heap has doubled. Left alone it waits for up to four times the size, which
 * wastes memory, but after an idle spell for only 1.3 times, and a heap as small as Weft's is then
 * collected without pause. Only for a process that is Weft's own: the flag is global.
 */
export function steadyHeapGrowth(): void {
  if (process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag))) return;
  setFlagsFromString('--heap-growing-percent=100');
}
