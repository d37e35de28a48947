import { parseVariables, sql, type Runtime } from '@weft-blog/kit';
import { z } from 'zod';
import { addUser } from './accounts.js';
import * as inputs from './inputs.js';
import { hashPassword } from './passwords.js';

const variables = z.object({
  ADMIN_USERNAME: z.string('must be set along with ADMIN_PASSWORD').pipe(inputs.username),
  ADMIN_PASSWORD: z.string('must be set along with ADMIN_USERNAME').pipe(inputs.password),
});

/** Creates the administrator that the settings name. An existing account is never changed. */
export async function ensureAdministrator({ settings, store, log }: Runtime): Promise<void> {
  const { ADMIN_USERNAME, ADMIN_PASSWORD } = settings;
  if (!ADMIN_USERNAME && !ADMIN_PASSWORD) return;
  const wanted = parseVariables(variables, { ADMIN_USERNAME, ADMIN_PASSWORD });
  const username = wanted.ADMIN_USERNAME;
  const [existing] = await store.query<{ isAdmin: boolean }>(sql`
    select is_admin as "isAdmin" from users where lower(username) = lower(${username})`);
  if (existing?.isAdmin) return;
  if (existing)
    return log(`${username} is an ordinary user's name. Choose another ADMIN_USERNAME.`);
  const passwordHash = await hashPassword(wanted.ADMIN_PASSWORD);
  await store.transaction((tx) =>
    addUser(tx, { username, name: username, email: null, passwordHash, isAdmin: true }),
  );
}
