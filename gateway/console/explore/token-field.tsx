interface Props {
  readonly token: string;
  /** A token that the last result held. */
  readonly offered: string | undefined;
  setToken(token: string): void;
}

/** One authorization header for all tabs. It is kept in memory only. */
export function TokenField({ token, offered, setToken }: Props) {
  return (
    <>
      <label className="token-field">
        Authorization
        <input
          className="input"
          type="password"
          placeholder="Bearer token"
          autoComplete="off"
          value={token}
          onChange={(event) => setToken(event.target.value)}
        />
      </label>
      {offered && offered !== token && (
        <button className="button primary" onClick={() => setToken(offered)}>
          Use the token in this result
        </button>
      )}
    </>
  );
}

/** The first JSON Web Token in a result, as a log-in gives one. */
export function tokenIn(result: unknown): string | undefined {
  return /"(eyJ[\w-]+\.[\w-]+\.[\w-]+)"/.exec(JSON.stringify(result))?.[1];
}
