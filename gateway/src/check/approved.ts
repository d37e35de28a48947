import { readTextFile } from '../config/text-file.js';
import { UserError } from '../core/errors.js';
import { coordinateOf, namesIn } from './coordinates.js';

const coordinate = /^(@\w+|\w+(\.\w+)?)(\(\w+:?\)|\.\w+)?$/;

/** One coordinate a line; `#` starts a comment. */
export async function readApproved(file: string | undefined): Promise<Set<string>> {
  const lines = file === undefined ? [] : (await readTextFile(file)).split('\n');
  return new Set(
    lines.flatMap((line, index) => {
      const text = line.replace(/#.*/, '').trim();
      if (text === '') return [];
      if (coordinate.test(text)) return coordinateOf(namesIn(text));
      throw new UserError(
        `${file}:${index + 1}: expected one coordinate, such as Post.title or Query.posts(limit:).`,
      );
    }),
  );
}
