/**
 * Which environment variables the kit changes. A variable may turn on an upload, so the kit changes
 * only those that reach a loader. Nothing else that reads a variable is cached.
 */
import { isAbsolute } from 'node:path';
import { packageOf } from '../../../core/helpers/package-of';
import type { Access } from '../observe/access';
import type { BuildInputs } from '../session/inputs';
import { readerName } from './candidates';
import type { Change } from './changes';
import { rewordValue } from './reword';

/** Those of the system, of terminals, of package managers and of the bundlers themselves. */
const OF_TOOLS =
  /^(_|npm_|(HTTPS?|ALL|NO)_PROXY$|(NODE|YARN|PNPM|XDG|LC|TERM|WEBPACK|RSPACK|WATCHPACK|BABEL|BROWSERSLIST|PLOADIN|VITEST|JEST)(_|$)|(PATH|PATHEXT|HOME|USER|USERPROFILE|SHELL|PWD|INIT_CWD|LANG|TZ|TMP|TEMP|TMPDIR|CI|DEBUG|COLORTERM|FORCE_COLOR|NO_COLOR)$)/i;

/** Gives the configuration's rules as text, when it is loaded with these changes. */
type ReadRules = (changes: readonly Change[]) => Promise<string>;

export async function changeVariables(
  folder: string,
  { accesses, loaders }: BuildInputs,
  readRules: ReadRules,
): Promise<Change[]> {
  const reads = accesses.filter(
    ({ kind, target, caller }) =>
      kind === 'variable' && isAbsolute(caller) && !OF_TOOLS.test(target) && !(target in {}),
  );
  const loaderPackages = new Set([...loaders].flatMap((it) => packageOf(it) ?? []));
  const isByLoader = ({ target, caller, reader, isInLoader }: Access): boolean => {
    const name = packageOf(caller);
    if (name === undefined) return isInLoader || loaders.has(caller);
    // Packages look for many switches that their users have never heard of.
    const isLoader = loaderPackages.has(name) || (isInLoader && name === packageOf(reader));
    return isLoader && process.env[target] !== undefined;
  };
  const change = (access: Access, value: string): Change => ({
    file: `$${access.target}`,
    subject: `$${access.target}`,
    description: `changed the environment variable ${access.target}`,
    isReadAtStart: true,
    variable: [access.target, value],
    reader: readerName(folder, { ...access, reader: access.caller }),
    apply: (content) => content,
  });
  const onePerName = (all: Access[]): Access[] => [
    ...new Map(all.map((it) => [it.target, it])).values(),
  ];

  const byLoaders = onePerName(reads.filter(isByLoader));
  const byConfig = onePerName(reads.filter((it) => it.isInConfig && !packageOf(it.caller))).filter(
    ({ target }) => !byLoaders.some((it) => it.target === target),
  );
  const markOf = (index: number): string => `ploadin${index}mark`;
  const marked = byConfig.map((it, index) => change(it, markOf(index)));
  const rules = marked.length > 0 ? await readRules(marked) : '';
  const inOptions = byConfig.filter((_access, index) => rules.includes(markOf(index)));
  return [...byLoaders, ...inOptions].map((it) =>
    change(it, rewordValue(process.env[it.target] ?? 'changed')),
  );
}
