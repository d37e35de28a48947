// Compares COUNT generated operations from seed FIRST on, and prints each difference.
// Usage: npx tsx gateway/test/generated/long-run.ts [COUNT] [FIRST]
import { findDifference } from './compare.js';
import { answerInParts, answerWhole } from './in-process.js';

const [count = 50_000, first = 0] = process.argv.slice(2).map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first)) {
  throw new Error('COUNT and FIRST must be integers.');
}

let differences = 0;
for (let seed = first; seed < first + count; seed++) {
  const inParts = seed % 4 === 0;
  const difference = await findDifference(seed, inParts ? answerInParts : answerWhole, { inParts });
  if (!difference) continue;
  differences++;
  console.log(difference);
}
console.log(`${count} operations from seed ${first}: ${differences} differ.`);
process.exitCode = differences > 0 ? 1 : 0;
