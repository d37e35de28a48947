import { InvalidArgumentError, Option, type Command } from 'commander';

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

/** An unset shell variable gives an empty value, and `--host ""` would listen on every address. */
export function refuseEmptyFlags(command: Command): void {
  for (const option of command.options) {
    if (![command.getOptionValue(option.attributeName())].flat().includes('')) continue;
    command.error(`error: option '${option.flags}' is empty`);
  }
}
