import type { ServiceName } from '@weft-blog/kit';
import { sampleLogins } from './logins.js';
import { angles, closings, firstNames, lastNames, remarks, replies, topics } from './words.js';

/** Rows by table, in an order that foreign keys allow. */
export type Tables = Record<string, object[]>;

const hour = 3_600_000;
const firstDay = Date.UTC(2025, 0, 6, 9);
const hoursIn = (hours: number) => new Date(firstDay + hours * hour).toISOString();

/** The same sequence on every run: the Park-Miller generator. */
class Dice {
  private state = 20250106;

  below(bound: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % bound;
  }

  /** `count` different items, in a random order. */
  some<Item>(items: readonly Item[], count: number): Item[] {
    const left = [...items];
    return Array.from({ length: count }, () => left.splice(this.below(left.length), 1)).flat();
  }

  one<Item>(items: readonly Item[]): Item {
    const [item] = this.some(items, 1);
    if (item === undefined) throw new Error('There is nothing to choose from.');
    return item;
  }
}

function makeUsers(passwordHash: string) {
  const residents = lastNames.flatMap((last, round) =>
    firstNames.map((first) => ({
      username: (round === 0 ? first : `${first}.${last}`).toLowerCase(),
      name: `${first} ${last}`,
    })),
  );
  const moderator = { username: sampleLogins.administrator, name: 'The Town Crier' };
  return [...residents, moderator].map((user, index) => ({
    ...user,
    id: index + 1,
    email: `${user.username}@thistlewick.example`,
    avatar: `https://thistlewick.example/avatars/${user.username}.png`,
    bio: user === moderator ? 'Keeps the peace.' : topics[index % topics.length]?.bio,
    password_hash: passwordHash,
    is_admin: user === moderator,
    created_at: hoursIn(index * 7),
  }));
}

function makePosts(dice: Dice, authorIds: number[]) {
  const ideas = topics.flatMap((topic, topicIndex) =>
    topic.subjects.flatMap((subject) =>
      angles.map((angle) => ({ topic, topicIndex, subject, angle })),
    ),
  );
  return dice.some(ideas, ideas.length).map(({ topic, topicIndex, subject, angle }, index) => {
    const hours = 300 + index * 40 + dice.below(12);
    const paragraphs = [
      angle.opening.replace('$', subject),
      dice.some(topic.sentences, 3).join(' '),
      dice.one(closings),
    ];
    const row = {
      id: index + 1,
      // Each resident writes on the topic of their bio.
      author_id: dice.one(authorIds.filter((id) => (id - 1) % topics.length === topicIndex)),
      title: angle.title.replace('$', subject),
      body: paragraphs.join('\n\n'),
      image: index % 3 === 0 ? `https://thistlewick.example/images/${index + 1}.jpg` : null,
      created_at: hoursIn(hours),
      updated_at: hoursIn(hours),
      published_at: hoursIn(hours),
    };
    return { row, subject, hours, tags: [topic.tag, angle.tag] };
  });
}

function makeComments(dice: Dice, posts: ReturnType<typeof makePosts>, authorIds: number[]) {
  let lastId = 0;
  return posts.flatMap(({ row: post, subject, hours }) => {
    let delay = 0;
    const comment = (body: string, parentId: number | null, authorId: number) => {
      const time = hoursIn(hours + (delay += 1 + dice.below(3)));
      const place = { id: ++lastId, post_id: post.id, parent_id: parentId };
      return { ...place, author_id: authorId, body, created_at: time, updated_at: time };
    };
    const readers = authorIds.filter((id) => id !== post.author_id);
    return dice.some(remarks, 3 + dice.below(3)).flatMap((remark) => {
      const thread = [comment(remark.replace('$', subject), null, dice.one(readers))];
      for (const reply of dice.some(replies, Math.max(0, dice.below(4) - 1))) {
        thread.push(comment(reply, lastId, dice.one(readers)));
      }
      return thread;
    });
  });
}

export function sampleTables(passwordHash: string): Record<ServiceName, Tables> {
  const dice = new Dice();
  const users = makeUsers(passwordHash);
  const ids = users.filter((user) => !user.is_admin).map(({ id }) => id);
  const othersThan = (own: number, count: number) =>
    dice.some(
      ids.filter((id) => id !== own),
      count,
    );
  const posts = makePosts(dice, ids);
  const follows = ids.flatMap((id) =>
    othersThan(id, 3 + dice.below(8)).map((other) => ({ follower_id: id, followed_id: other })),
  );
  const likes = posts.flatMap(({ row }) =>
    othersThan(row.author_id, dice.below(12)).map((id) => ({ post_id: row.id, user_id: id })),
  );
  const notifications = follows.map(({ follower_id, followed_id }, index) => ({
    id: index + 1,
    kind: 'Follow',
    actor_id: follower_id,
    recipient_id: followed_id,
    created_at: hoursIn(270 + index),
  }));
  const reasons = ['The second paragraph gives away my secret method.', 'This is my shed.'];
  const reports = reasons.map((reason, index) => ({
    id: index + 1,
    post_id: posts.length - index,
    reporter_id: dice.one(ids),
    reason,
    created_at: hoursIn(5200 + index),
  }));
  return {
    users: { users, follows, notifications },
    posts: {
      posts: posts.map(({ row }) => row),
      tags: [...topics, ...angles].map(({ tag }) => ({ name: tag })),
      post_tags: posts.flatMap(({ row, tags }) => tags.map((tag) => ({ post_id: row.id, tag }))),
      likes,
    },
    comments: { comments: makeComments(dice, posts, ids) },
    admin: { reports },
  };
}
