import { once } from 'node:events';
import { constants, open, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { codeOf, StartError } from '../errors.js';

type Unlock = () => Promise<void>;

/** O_EXLOCK on macOS and the BSDs, which Node does not name. */
const exclusiveLock = 0x20;

async function lockFile(folder: string): Promise<Unlock> {
  const flags = constants.O_CREAT | constants.O_RDWR | constants.O_NONBLOCK | exclusiveLock;
  const file = await open(`${folder}.lock`, flags);
  return () => file.close();
}

/** Holds a socket name that is on no disk, and is the same by whichever path the folder is reached. */
async function lockName(folder: string, namespace: string): Promise<Unlock> {
  const { dev, ino } = await stat(folder, { bigint: true });
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(`${namespace}weft-blog-${dev}-${ino}`), 'listening');
  return async () => void (await once(server.close(), 'close'));
}

/**
 * Two PGlites on one folder corrupt it. The operating system holds this lock, and so frees it
 * however the process ends.
 */
export async function lockFolder(folder: string): Promise<Unlock> {
  try {
    if (process.platform === 'linux') return await lockName(folder, '\0');
    if (process.platform === 'win32') return await lockName(folder, '\\\\.\\pipe\\');
    return await lockFile(folder);
  } catch (error) {
    if (codeOf(error) !== 'EADDRINUSE' && codeOf(error) !== 'EAGAIN') throw error;
    throw new StartError(
      `${folder} is locked by another process. Stop that one, or set DATA_DIR to another folder.`,
    );
  }
}
