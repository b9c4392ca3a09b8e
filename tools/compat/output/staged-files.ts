/**
 * A file that a hook emits for a module is first an asset of that module, under a name of ours. So the
 * bundler caches it with the module, and its real name is settled when all files of the build are known.
 */
import type { Assets, LoaderContext } from '../../../adapters/entries/index';
import { shortHash } from '../hash';
import type { EmittedFile } from './files';

const PREFIX = 'ploadin-compat-staged/';

/** A line of JSON, and then the source. */
export function encodeFile({ source, ...fields }: EmittedFile): Buffer {
  const head = JSON.stringify([fields, source === undefined ? null : typeof source === 'string']);
  return Buffer.concat([Buffer.from(`${head}\n`), Buffer.from(source ?? '')]);
}

export function stage(context: LoaderContext, file: EmittedFile): void {
  const bytes = encodeFile(file);
  context.emitFile(PREFIX + shortHash(bytes, 32), bytes);
}

/** Takes them out of the assets. Their order does not depend on which module was built first. */
export function takeStaged(assets: Assets): EmittedFile[] {
  const files = assets.names
    .filter((name) => name.startsWith(PREFIX))
    .map((name): EmittedFile => {
      const bytes = Buffer.from(assets.read(name));
      assets.remove(name);
      const end = bytes.indexOf('\n');
      const [fields, isText] = JSON.parse(bytes.toString('utf8', 0, end)) as [
        EmittedFile,
        boolean | null,
      ];
      const source = bytes.subarray(end + 1);
      return isText === null ? fields : { ...fields, source: isText ? source.toString() : source };
    });
  return files.sort(({ place: a }, { place: b }) =>
    a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1,
  );
}
