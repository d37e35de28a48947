// Imported here, since `--hive-router-runtime` falls back to the usual planner where it cannot load.
import { unifiedGraphHandler } from '@graphql-hive/router-runtime';
import { gatewayConfig as usual } from './hive.config.js';

export const gatewayConfig = { ...usual, unifiedGraphHandler };
