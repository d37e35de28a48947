export type Severity = 'breaking' | 'dangerous' | 'safe';

export interface CheckReport {
  readonly passed: boolean;
  readonly compositionErrors: readonly CheckCompositionError[];
  /** Those that block come first, then the rest by severity. */
  readonly changes: readonly CheckChange[];
  /** Subgraphs that both sides read from one `subgraph_url`, so that no change can show. */
  readonly notChecked: readonly string[];
  /** What else the reader should know, such as why the usage data cleared nothing. */
  readonly notes: readonly string[];
}

/** Each part is absent where it cannot be told. */
export interface CheckPlace {
  readonly subgraph?: string;
  readonly file?: string;
  readonly line?: number;
}

export interface CheckCompositionError extends CheckPlace {
  readonly message: string;
  /** The other definitions that take part in the conflict. */
  readonly related: readonly CheckPlace[];
}

export interface CheckChange extends CheckPlace {
  /** `Post`, `Post.title`, `Query.posts(limit:)`, `Order.NEW` or `@directive`. */
  readonly coordinate: string;
  readonly message: string;
  readonly severity: Severity;
  readonly blocking: boolean;
  /** Whether `--approved` lists this breaking change. */
  readonly approved: boolean;
  readonly usedBy: readonly CheckUse[];
}

export interface CheckUse {
  /** The name that the client gave, or the file that holds the operation. */
  readonly client: string;
  readonly operation: string;
  readonly count: number;
}

/** A change, before it is weighed against what clients use. */
export interface Difference extends Pick<CheckChange, 'coordinate' | 'message' | 'severity'> {
  /** It touches the operations that use all of these coordinates. */
  readonly affects: readonly string[];
}
