import { runService } from '@weft-blog/kit';
import { admin } from './service.js';

await runService(admin);
