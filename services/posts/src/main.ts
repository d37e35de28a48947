import { runService } from '@weft-blog/kit';
import { posts } from './service.js';

await runService(posts);
