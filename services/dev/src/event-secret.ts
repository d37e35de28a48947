import { randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, StartError } from '@weft-blog/kit/basics';

/** The secret kept in the data folder, made on first use. */
export async function keptEventSecret(dataDir: string): Promise<string> {
  const file = join(dataDir, 'event-secret');
  const kept = (await readFile(file, 'utf8').catch(() => '')).trim();
  if (kept) return kept;
  const secret = `whsec_${randomBytes(32).toString('base64')}`;
  try {
    await mkdir(dataDir, { recursive: true });
    await writeFile(file, `${secret}\n`, { mode: 0o600 });
    return secret;
  } catch (error) {
    throw new StartError(
      `Cannot write ${file} (${messageOf(error)}). Set DATA_DIR to another folder.`,
    );
  }
}
