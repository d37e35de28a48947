import { InvalidArgumentError, Option } from 'commander';

export function supergraphFlag(): Option {
  return new Option(
    '--supergraph <SOURCE>',
    'a supergraph.yaml, a composed supergraph, or the URL of either (default: ./supergraph.yaml)',
  );
}

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

/** For a flag that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
