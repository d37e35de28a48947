type LogMethod = (fields: Record<string, unknown>, message: string) => void;

/** Never given a token, a password or a variable's value. */
export interface Log {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
}
