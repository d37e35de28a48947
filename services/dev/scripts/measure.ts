// `npm run measure -w services/dev`: the README's query on a large blog, against the sample data.
import { readmeQuery, startBlog } from '../../test/blog.js';
import { postgres } from '../../test/databases.js';
import { grow, scansOf } from '../../test/large-blog.js';

const postCount = 100_000;
const rounds = { warmUp: 100, measured: 500 };
const greatestRatio = 2;

const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Takes turns, so that whatever else the machine does falls on all alike. */
async function medianTimes(blogs) {
  const times = blogs.map(() => []);
  for (let round = -rounds.warmUp; round < rounds.measured; round++) {
    for (const [index, blog] of blogs.entries()) {
      const start = performance.now();
      const { posts } = await blog.data(readmeQuery);
      if (round >= 0) times[index].push(performance.now() - start);
      const whole = posts.filter(({ author, comments }) => author && comments[2]?.author);
      if (whole.length !== 20) throw new Error('The answer is not a full page.');
    }
  }
  return times.map(median);
}

if (!postgres) process.exit(2);
const blogs = [];
try {
  while (blogs.length < 2) blogs.push(await startBlog({ engine: 'Postgres' }));
  console.error(`Adding ${postCount} posts and ${postCount * 10} comments…`);
  await grow(blogs[1], postCount);
  const scans = await scansOf(blogs[1], readmeQuery);
  console.table(scans);
  const [sample, large] = await medianTimes(blogs);
  const ratio = large / sample;
  console.log(
    `Median of ${rounds.measured}: sample ${sample.toFixed(2)} ms, large ${large.toFixed(2)} ms, ratio ${ratio.toFixed(2)}`,
  );
  if (ratio > greatestRatio || scans.some(({ scan }) => scan === 'Seq Scan')) process.exitCode = 1;
} finally {
  await Promise.all(blogs.map((blog) => blog.close()));
}
