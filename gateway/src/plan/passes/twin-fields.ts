import type { ArgumentNode } from 'graphql';

export type Twins = ReadonlyMap<string, { name: string; arguments: readonly ArgumentNode[] }>;
