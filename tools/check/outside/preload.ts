/** Is loaded into each Node process of a command's first build, and logs what that process reads. */
import { appendFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Access } from '../../testing/observe/access';
import { Observer } from '../../testing/observe/observer';

const { PLOADIN_READS: log, PLOADIN_COPY: folder } = process.env;

if (log && folder) {
  // At once, since a host may kill its workers.
  const tell = (access: Access): void => appendFileSync(log, `${JSON.stringify(access)}\n`);
  new Observer().start(folder, tell);
  process.on('exit', () => {
    for (const target of Object.keys(createRequire(import.meta.url).cache)) {
      if (target.startsWith(folder) && !target.endsWith('.json'))
        tell({ kind: 'program', target, caller: '', reader: '', isInLoader: false });
    }
  });
}
