import { describe, expect, test } from 'vitest';
import { cpuSeconds, peakResidentBytes, residentBytes } from './proc.js';

function ownCpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

describe.runIf(process.platform === 'linux')('/proc, on Linux only', () => {
  test("CPU time agrees with the process's own count", () => {
    const before = ownCpuSeconds();
    const seconds = cpuSeconds(process.pid);
    expect(seconds).toBeGreaterThan(before - 0.05);
    expect(seconds).toBeLessThan(ownCpuSeconds() + 0.05);
  });

  test('memory is in bytes', () => {
    const block = Buffer.alloc(100e6, 1);
    expect(residentBytes(process.pid)).toBeGreaterThan(block.length);
    expect(residentBytes(process.pid)).toBeLessThan(block.length * 100);
    expect(peakResidentBytes(process.pid)).toBeGreaterThan(block.length);
  });
});
