/** The SQL that each service runs during `work`, but for the polling of its outbox. */
export async function statementsDuring(blog, work) {
  const seen = [];
  const restores = Object.entries(blog.services).flatMap(([service, { databases }]) =>
    databases().map((database) => {
      const { query, transaction } = database;
      const noted = (run) => (statement) => {
        if (!/(update|delete from) outbox/.test(statement.text)) seen.push({ service, statement });
        return run(statement);
      };
      database.query = noted(query);
      database.transaction = (inner) => transaction((tx) => inner({ query: noted(tx.query) }));
      return () => Object.assign(database, { query, transaction });
    }),
  );
  await work().finally(() => restores.forEach((restore) => restore()));
  return seen;
}
