/** Turns a hook's filters into rules, which keep as many modules out of JavaScript as they can. */
import { sep } from 'node:path';
import type { Rule } from '../../../adapters/entries/index';
import type { Hook } from '../plugins/hook';
import { MADE_UP_FILE, STYLESHEET } from './ids';

/** Among the rules with `enforce: 'post'`. */
export const ORDER_AFTER_TRANSFORMS = 100;

const ANY_QUERY = /./;
/** `url()` and `new URL()` ask for the file as it is. */
const IMPORTED = { dependency: { not: 'url' } };
const WITH_QUERY: Rule = { ...IMPORTED, resourceQuery: ANY_QUERY };
const WITHOUT_QUERY: Rule = { ...IMPORTED, resourceQuery: { not: ANY_QUERY } };

/**
 * Rules that match each module that the hook takes, once. They match others too, since a rule sees
 * neither a made-up id nor a path with its query. `ofNamed` adds to the rule for the files that the
 * hook names.
 */
export function rulesFor(hook: Hook, ofNamed: Rule = {}): Rule[] {
  if (hook.ids.length === 0 && !hook.includes) return [IMPORTED];
  // Patterns are written for slashes, and a rule sees the system's separators.
  const patterns = sep === '/' ? hook.ids : [];
  const isExact = !hook.includes && patterns === hook.ids;
  const tests = [
    ...patterns.map(({ include }) => include).filter((it) => it.length > 0),
    // A function costs a call of JavaScript for each module, so a code filter is left to do the work.
    ...(isExact || hook.codes.length > 0 ? [] : [(path: string) => hook.takesId(path)]),
  ];
  const apart = [MADE_UP_FILE, STYLESHEET];
  const exclude = [...apart, ...patterns.flatMap((it) => it.exclude)];
  const named = tests.length > 0 && hook.namesIds ? { test: { and: tests }, ...ofNamed } : {};
  return [
    { ...WITHOUT_QUERY, exclude, ...named },
    { ...WITHOUT_QUERY, include: apart },
    WITH_QUERY,
  ];
}

/** Whether the hook is to hear of this id. The bundler makes up those that are empty or data. */
export function isFor(hook: Hook, id: string): boolean {
  return id !== '' && !id.startsWith('data:') && hook.takesId(id);
}
