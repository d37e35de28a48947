// The part of the kit that loads no server and no database, for a process that needs neither.
export { messageOf, StartError } from './errors.js';
export { logAs, runProcess, stopSignal } from './process.js';
export { graphqlUrl, listen } from './server/address.js';
export { parseVariables, readSettings, serviceNames, type ServiceName } from './settings.js';
