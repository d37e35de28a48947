export type Row = Record<string, string>;

/** The first row's keys are the headings. No rows give no table. */
export function table(rows: readonly Row[]): string {
  const headings = Object.keys(rows[0] ?? {});
  if (headings.length === 0) return '';
  return [headings, headings.map(() => '---'), ...rows.map((row) => Object.values(row))]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

export function blocks(...parts: string[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Three significant digits, but all of a whole number. */
export function figure(value: number): string {
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)}×`;
}

export function percent(share: number, decimals = 1): string {
  return `${(share * 100).toFixed(decimals)}%`;
}

export function megabytes(bytes: number): string {
  return figure(bytes / 1e6);
}

export function verdict(target: string, met: boolean): string {
  return `${target}: ${met ? 'met' : '**missed**'}`;
}
