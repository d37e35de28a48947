import { parse, stripIgnoredCharacters, type DocumentNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Limits } from '../config/schema.js';
import { readTextFile } from '../config/text-file.js';
import { messageOf, UserError } from '../core/errors.js';
import { parseWithinLimits } from './document.js';

const manifestSchema = z.object({
  format: z.literal('apollo-persisted-query-manifest'),
  version: z.literal(1),
  operations: z.array(z.object({ id: z.string().min(1), body: z.string() })),
});

/** The operations of a manifest. Both look-ups give the manifest's own text. */
export class TrustedDocuments {
  readonly #byId = new Map<string, string>();
  readonly #byCanonicalText = new Map<string, string>();
  readonly #recognised = new LRUCache<string, string>({
    maxSize: 8_000_000,
    sizeCalculation: (_body, text) => text.length,
  });

  constructor(private readonly limits: Limits) {}

  add(id: string, body: string): void {
    if ((this.#byId.get(id) ?? body) !== body) throw new Error('another operation has this id.');
    this.#byCanonicalText.set(canonicalText(parse(body)), body);
    this.#byId.set(id, body);
  }

  byId(id: string): string | undefined {
    return this.#byId.get(id);
  }

  /** Spacing, comments and the order of definitions may differ from the manifest's. */
  byText(text: string): string | undefined {
    const known = this.#recognised.get(text);
    if (known !== undefined) return known;
    const body = this.#byCanonicalText.get(canonicalText(parseWithinLimits(text, this.limits)));
    if (body !== undefined) this.#recognised.set(text, body);
    return body;
  }
}

export async function loadTrustedDocuments(
  file: string,
  limits: Limits,
): Promise<TrustedDocuments> {
  const documents = new TrustedDocuments(limits);
  for (const { id, body } of parseManifest(await readTextFile(file), file).operations) {
    try {
      documents.add(id, body);
    } catch (error) {
      throw new UserError(`${file}: operation "${id}": ${messageOf(error)}`);
    }
  }
  return documents;
}

function parseManifest(text: string, file: string): z.output<typeof manifestSchema> {
  try {
    return manifestSchema.parse(JSON.parse(text));
  } catch (error) {
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    const cause = issue
      ? [issue.path.join('.'), issue.message].filter(Boolean).join(': ')
      : messageOf(error);
    throw new UserError(`${file} is not a persisted query manifest: ${cause}`);
  }
}

/** Strangers reach this, so it is not `print`, whose work grows with the square of the depth. */
function canonicalText({ definitions }: DocumentNode): string {
  const texts = definitions.map(({ loc }) => loc?.source.body.slice(loc.start, loc.end) ?? '');
  return texts
    .map((text) => stripIgnoredCharacters(text))
    .sort()
    .join('\n');
}
