import { runService } from '@weft-blog/kit';
import { comments } from './service.js';

await runService(comments);
