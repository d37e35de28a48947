import { afterEach, expect, test, vi } from 'vitest';
import { createLog } from './log.js';

afterEach(() => vi.restoreAllMocks());

function written(level, readable, use) {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  use(createLog(level, readable));
  return write.mock.calls.map(([line]) => line);
}

test('writes a JSON line for each entry at or above the level', () => {
  const lines = written('warn', false, (log) => {
    log.info({}, 'Quiet');
    log.warn({ requestId: 'r1' }, 'Loud');
  });
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { level: 'warn', time: expect.any(String), pid: process.pid, requestId: 'r1', message: 'Loud' },
  ]);
});

test('writes nothing when silent', () => {
  expect(written('silent', false, (log) => log.error({}, 'Fault'))).toEqual([]);
});

test.each([false, true])("hides a URL's credentials and an error's properties", (readable) => {
  const error = Object.assign(new Error('redis://app:p@ss-secret@cache:6379 is away'), {
    request: { authorization: 'token-secret' },
  });
  const [line] = written('info', readable, (log) => log.error({ error }, 'At http://a:secret@b/'));
  expect(line).toContain('redis://***@cache:6379 is away');
  expect(line).not.toContain('secret');
});

test('a readable entry cannot be forged or coloured by a value', () => {
  const fields = { client: 'my app\u001b[31m', count: 2, detail: 'a\n12:00:00 error Forged' };
  const [line] = written('info', true, (log) => log.info(fields, 'Request'));
  expect(line.slice(8)).toBe(
    ' info  Request client="my app [31m" count=2 detail=\n    a\n    12:00:00 error Forged\n',
  );
});
