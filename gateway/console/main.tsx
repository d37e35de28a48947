import { createRoot } from 'react-dom/client';
import { App } from './app.js';

/** Monaco's workers are bundled beside this file. */
function getWorker(_id: string, label: string): Worker {
  const name = label === 'json' || label === 'graphql' ? label : 'editor';
  return new Worker(new URL(`${name}.worker.js`, import.meta.url), { type: 'module' });
}
Object.assign(globalThis, { MonacoEnvironment: { getWorker } });

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
