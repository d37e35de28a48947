// Finds GraphQL in JavaScript and its dialects. It scans, since no one parser reads them all.

export interface DocumentText {
  readonly text: string;
  /** The line of the file on which `text` starts. */
  readonly line: number;
  /** False where code supplies some of its fields. */
  readonly isComplete: boolean;
}

/** The variable that stands for a value which code supplies. */
export const unknownValue = '__unknown';

/** gql`, graphql(`, gql<Data>`, gql(", a GraphQL comment before `, and `#graphql. */
const opening =
  /(?<![\w$`])(?:gql|graphql)(?:<[^`;]{0,200}?>)?\s*(?:`|\(\s*[`'"])|\/\*\s*GraphQL\s*\*\/\s*`|`(?=\s*#\s?graphql\b)/gi;
const executable = /^(?:\s|#.*\n)*(?:\{|(?:query|mutation|subscription|fragment)\b)/;
const stringOrComment = /"""[^]*?"""|"(?:\\.|[^"\\\n])*"|#.*/g;

export function embeddedDocuments(code: string): DocumentText[] {
  const documents: DocumentText[] = [];
  const openings = new RegExp(opening);
  for (let match; (match = openings.exec(code));) {
    const linesBefore = code.slice(0, openings.lastIndex).split('\n');
    if (/^\s*(\/\/|\*)/.test(linesBefore.at(-1) ?? '')) continue;
    const { text, isComplete, end } = readLiteral(code, openings.lastIndex, match[0].slice(-1));
    if (!executable.test(text)) continue;
    documents.push({ text, line: linesBefore.length, isComplete });
    openings.lastIndex = end + 1;
  }
  return documents;
}

function readLiteral(code: string, start: number, quote: string) {
  let text = '';
  let isComplete = true;
  let at = start;
  while (at < code.length && code[at] !== quote) {
    if (code[at] === '\\') {
      text += code
        .charAt(at + 1)
        .replace(/[tr]/, ' ')
        .replace('n', '\n');
      at += 2;
    } else if (quote === '`' && code.startsWith('${', at)) {
      const end = endOfInterpolation(code, at);
      const standIn = standInAfter(text);
      isComplete &&= standIn !== undefined;
      text += (standIn ?? ' __typename ') + code.slice(at, end).replace(/[^\n]/g, '');
      at = end;
    } else text += code[at++];
  }
  return { text, isComplete, end: at };
}

function endOfInterpolation(code: string, start: number): number {
  let depth = 0;
  for (let at = start + 1; at < code.length; at++) {
    if (code[at] === '{') depth++;
    if (code[at] === '}' && --depth === 0) return at + 1;
  }
  return code.length;
}

/** What can take the place of an interpolation that follows `text`; undefined among fields. */
function standInAfter(text: string): string | undefined {
  const syntax = text.replace(stringOrComment, '');
  const isInside = (open: string, close: string) =>
    syntax.split(open).length > syntax.split(close).length;
  if (/=\s*$/.test(syntax)) return 'null';
  if (isInside('(', ')')) return `$${unknownValue}`;
  // A fragment is counted where it is defined, whatever spreads it.
  if (/\.\.\.\s*$|^\s*fragment\s+$/.test(syntax)) return unknownValue;
  return isInside('{', '}') ? undefined : '';
}
