import { basename } from 'node:path';
import { fromRollup } from 'ploadin/compat';

/** A configuration with these Rollup plugins. */
export const wrapped = (...plugins) => ({ plugins: plugins.map((it) => fromRollup(it)) });

/** An id with no folder. */
export const short = (id) => basename(id.replaceAll('\\', '/'));

/** What `createUnplugin` makes, as far as an adapter needs it. */
export const unplugin = (raw) => ({ raw });

/** Hooks that serve `virtual:<name>` as Rollup's manual advises. */
export const serving = (load) => ({
  name: 'serving',
  resolveId: (source) => (source.startsWith('virtual:') ? `\0${source}` : null),
  load(id) {
    return id.startsWith('\0virtual:') ? load.call(this, id.slice('\0virtual:'.length)) : null;
  },
});
