// One subgraph as a process. Each mutation is in `file` before it is answered, so a kill loses none.
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { startSubgraph } from '../subgraphs.js';
import { idsFrom, sdlOf, valueOf } from './graph.js';

const [name, port, file] = process.argv.slice(2);
const { server, requests, close } = await startSubgraph(name, {
  sdl: sdlOf(name),
  resolvers: {
    Query: { [`${name}Items`]: (_, { from }) => idsFrom(from).map((id) => ({ id })) },
    Mutation: { [`${name}Write`]: (_, { token }) => (appendFileSync(file, `${token}\n`), token) },
    Item: { [name]: ({ id }) => valueOf(name, id) },
  },
});
await close();
server.on('request', () => (requests.length = 0));
// A thawed server would otherwise close its idle connections just as they are used again.
server.keepAliveTimeout = 0;
await once(server.listen(Number(port), '127.0.0.1'), 'listening');
process.on('disconnect', () => process.exit()).send('listening');
