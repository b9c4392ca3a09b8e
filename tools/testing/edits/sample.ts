import { posix } from 'node:path';
import { ensure } from '../../../core/helpers/values';

/** More would make each build after an edit as slow as a clean build. */
const MOST_OF_A_KIND = 200;

/** In a large project: evenly spread files of each extension, so that no rare kind is left out. */
export function sample(files: readonly string[]): string[] {
  const byExtension = new Map<string, string[]>();
  for (const file of files) ensure(byExtension, posix.extname(file), () => []).push(file);
  const chosen = new Set(
    [...byExtension.values()].flatMap((all) => {
      const count = Math.min(all.length, MOST_OF_A_KIND);
      return Array.from(
        { length: count },
        (_, index) => all[Math.floor((index * all.length) / count)],
      );
    }),
  );
  return files.filter((it) => chosen.has(it));
}
