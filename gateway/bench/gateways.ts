import { fileURLToPath } from 'node:url';
import { peerPath } from './harness/peers.js';

export interface Gateway {
  name: string;
  title: string;
  /** The peer's packages, for the report. */
  packages: string[];
  /** Node's arguments. */
  command(supergraphFile: string, port: string): string[];
  /** Files to put in its working folder, by name. */
  files?: Record<string, string>;
}

export const weftMain = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

export const weft: Gateway = {
  name: 'weft',
  title: 'Weft',
  packages: [],
  command: (file, port) => [weftMain, 'serve', '--supergraph', file, '--port', port],
};

export const apollo: Gateway = {
  name: 'apollo',
  title: 'Apollo Gateway',
  packages: ['@apollo/gateway', '@apollo/server', 'express'],
  command: (file, port) => [peerPath('apollo.js'), file, port],
};

function hiveCommand(config: string): Gateway['command'] {
  return (file, port) => [
    peerPath('node_modules/@graphql-hive/gateway/dist/bin.js'),
    ...['supergraph', file, '--config-path', peerPath(config)],
    ...['--host', '127.0.0.1', '--port', port],
  ];
}

export const hive: Gateway = {
  name: 'hive',
  title: 'Hive Gateway',
  packages: ['@graphql-hive/gateway'],
  command: hiveCommand('hive.config.js'),
};

export const hiveRust: Gateway = {
  name: 'hive-rust',
  title: 'Hive Gateway, Rust planner',
  packages: [...hive.packages, '@graphql-hive/router-runtime'],
  command: hiveCommand('hive-rust.config.js'),
};

export const gateways = [weft, apollo, hive, hiveRust];
