// Lets a process, and each worker thread that it starts, import TypeScript source.
import { register } from 'tsx/esm/api';

register();
