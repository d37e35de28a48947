import { runService } from '@weft-blog/kit';
import { users } from './service.js';

await runService(users);
