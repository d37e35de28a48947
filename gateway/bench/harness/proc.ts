// What the Linux kernel knows of a process.
import { readFileSync } from 'node:fs';

/** /proc counts CPU time in hundredths of a second, whatever the kernel's own tick. */
const ticksPerSecond = 100;

/** User and system time of all threads, ended ones too. */
export function cpuSeconds(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const fieldsAfterName = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return (Number(fieldsAfterName[11]) + Number(fieldsAfterName[12])) / ticksPerSecond;
}

function status(pid: number, key: string): string {
  const text = readFileSync(`/proc/${pid}/status`, 'utf8');
  const value = new RegExp(`^${key}:\\s*(\\S+)`, 'm').exec(text)?.[1];
  if (value === undefined) throw new Error(`/proc/${pid}/status has no ${key}.`);
  return value;
}

export function residentBytes(pid: number): number {
  return Number(status(pid, 'VmRSS')) * 1024;
}

export function peakResidentBytes(pid: number): number {
  return Number(status(pid, 'VmHWM')) * 1024;
}

/** The lowest and the highest core that the process may run on. */
export function coreRange(pid: number): [number, number] {
  const cores = status(pid, 'Cpus_allowed_list').split(/[,-]/).map(Number);
  return [Math.min(...cores), Math.max(...cores)];
}
