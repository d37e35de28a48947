import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Document, YAMLError } from 'yaml';
import { messageOf, UserError } from '../core/errors.js';

export type KeyPath = readonly PropertyKey[];

/** A parsed YAML file that remembers where each value was written. */
export class YamlFile {
  private readonly lines = new LineCounter();
  private readonly document: Document;
  readonly value: unknown;

  constructor(
    readonly name: string,
    private readonly text: string,
  ) {
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      merge: true,
      stringKeys: true,
      resolveKnownTags: false,
      prettyErrors: false,
      logLevel: 'error',
    });
    const error =
      this.document.errors[0] ??
      this.document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
    if (error) throw this.errorAt(error.pos[0], this.explain(error));
    this.value = this.toValue();
  }

  /** The line of the key at `path`, or of the nearest key above it that was written. */
  lineOf(path: KeyPath): number {
    return this.lines.linePos(this.find(path).offset).line;
  }

  placeOf(path: KeyPath): string {
    return `${this.name}:${this.lineOf(path)}`;
  }

  /** A scalar as it was spelt: `1.10`, where its value is 1.1. */
  spellingOf(path: KeyPath): string | undefined {
    const { node } = this.find(path);
    return isScalar(node) ? node.source : undefined;
  }

  /** Whether the value is a `|` block: the only form of text that keeps the file's lines. */
  isLiteralBlock(path: KeyPath): boolean {
    const { node } = this.find(path);
    return isScalar(node) && node.type === 'BLOCK_LITERAL';
  }

  private find(path: KeyPath): { node: unknown; offset: number } {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const key of path) {
      const [marker, child] = childOf(isAlias(node) ? node.resolve(this.document) : node, key);
      if (isNode(marker) && marker.range) [offset] = marker.range;
      node = child;
    }
    return { node, offset };
  }

  private toValue(): unknown {
    visit(this.document, {
      Alias: (_, alias, ancestors) => {
        const target = alias.resolve(this.document);
        if (target && !ancestors.includes(target)) return;
        const problem = target ? 'contains itself' : 'names no anchor. If it is text, quote it';
        throw this.errorAt(alias.range?.[0] ?? 0, `*${alias.source} ${problem}.`);
      },
    });
    try {
      return this.document.toJS({ maxAliasCount: 1000 });
    } catch (error) {
      throw this.errorAt(0, messageOf(error));
    }
  }

  private explain({ code, message, pos: [offset] }: YAMLError): string {
    const { line, col } = this.lines.linePos(offset);
    const written = this.text.split('\n')[line - 1] ?? '';
    if (/^ *\t/.test(written)) return 'YAML is indented with spaces, not tabs.';
    if (/(^ *|:|-)\u00a0/.test(written)) return 'a no-break space stands where YAML needs a space.';
    if (code === 'MULTIPLE_DOCS') return 'expected one YAML document, but "---" starts another.';
    if (code === 'NON_STRING_KEY') return 'expected a name before the colon.';
    if (code === 'DUPLICATE_KEY') {
      return `"${/[^:"']+/.exec(written.slice(col - 1))?.[0] ?? ''}" is named twice.`;
    }
    if (/[[{,:]\s*\$$/.test(written.slice(0, col - 1))) {
      return 'inside { } or [ ], put quotes around a value that has ${...}.';
    }
    return message;
  }

  private errorAt(offset: number, message: string): UserError {
    return new UserError(`${this.name}:${this.lines.linePos(offset).line}: ${message}`);
  }
}

/** The node that marks a child's place (its key, where it has one), and the child. */
function childOf(parent: unknown, key: PropertyKey): [unknown, unknown] {
  if (isSeq(parent)) return [parent.items[Number(key)], parent.items[Number(key)]];
  const pair = isMap(parent)
    ? parent.items.find((item) => isScalar(item.key) && item.key.value === key)
    : undefined;
  return [pair?.key, pair?.value];
}
