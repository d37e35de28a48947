export interface Workload {
  name: string;
  query: string;
  /** Different for each `variant`. `limit` replaces the length of the top list. */
  variables(variant: number, limit?: number): Record<string, unknown>;
  /** How many sets of variables each connection cycles through. */
  variants: number;
  /** The most fetches that must follow one another, since each needs keys from the last. */
  chain: number;
  /** The least that Weft's requests per CPU second may be, over the best peer's. */
  floor: number;
}

function page(defaultLimit: number): Workload['variables'] {
  return (variant, limit = defaultLimit) => ({ offset: 1000 + variant * 23, limit });
}

const lookup: Workload = {
  name: 'lookup',
  query: 'query Lookup($id: ID!) { user(id: $id) { id name bio } }',
  variables: (variant) => ({ id: `u${variant}` }),
  variants: 16,
  chain: 1,
  floor: 4,
};

export const feed: Workload = {
  name: 'feed',
  query: `query Feed($offset: Int!, $limit: Int!) {
    posts(offset: $offset, limit: $limit) {
      id title body publishedAt
      author { id name }
      comments(limit: 3) { id body author { id name } }
    }
  }`,
  variables: page(20),
  variants: 2,
  chain: 3,
  floor: 4,
};

const deep: Workload = {
  name: 'deep',
  query: `query Deep($offset: Int!, $limit: Int!) {
    users(offset: $offset, limit: $limit) {
      name
      posts(limit: 5) {
        title
        comments(limit: 3) {
          body
          author { name posts(limit: 3) { title readingMinutes author { name } } }
        }
      }
    }
  }`,
  variables: page(9),
  variants: 1,
  chain: 5,
  floor: 3,
};

export const wide: Workload = {
  name: 'wide',
  query: `query Wide($offset: Int!, $limit: Int!) {
    posts(offset: $offset, limit: $limit) { id title readingMinutes author { id name } }
  }`,
  variables: page(1000),
  variants: 1,
  chain: 2,
  floor: 2,
};

export const workloads = [lookup, feed, deep, wide];
