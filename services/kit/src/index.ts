export { default as sql, join, raw, type Sql } from 'sql-template-tag';
export * from './basics.js';
export { accountIsGone, requireAdmin, requireViewer, write } from './context.js';
export type { Context, Log, Runtime, Viewer } from './context.js';
export { assignments } from './database/assignments.js';
export type { Database, Queryable } from './database/database.js';
export { openDatabase } from './database/open.js';
export { DateTime } from './date-time.js';
export { badInput, clientError, forbidden, notFound, unauthenticated } from './errors.js';
export type { EventData } from './events/catalog.js';
export { subscription } from './events/changes.js';
export type { ListenersOf } from './events/listeners.js';
export type { Transaction } from './events/store.js';
export { isDeleted, markDeleted } from './events/tombstones.js';
export {
  idOrNull,
  ifWellFormed,
  isId,
  isStorable,
  optionalText,
  parseArguments,
  text,
  webAddress,
} from './input.js';
export { batched } from './lists/batch.js';
export {
  allOf,
  booleanFilter,
  combinators,
  filterText,
  idFilter,
  rangeFilter,
  stringFilter,
  type Condition,
} from './lists/filter.js';
export { alphabetical } from './lists/order.js';
export { Table, type ListArguments, type Relation } from './lists/table.js';
export { writeAboutPost } from './published-post.js';
export { tokenRules } from './server/identity.js';
export { runService, serveUntilStopped } from './server/run.js';
export { startService, type Service } from './server/service.js';
