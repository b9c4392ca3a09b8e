/**
 * rspack 1.7 and 2.3 match externals against a request as it was written, whatever a hook has made
 * of it, and no plugin can overrule another's. So this edits the native plugins before they start.
 */
import { isThenable } from '../../core/helpers/values';
import { externalOf, namesIn } from '../../core/resolving/externals';
import type { Answer, ExternalsList, Import, Verdict } from '../../core/resolving/externals';
import type { ImportRedirector } from '../../core/resolving/redirector';
import { listsOf } from './external-lists';
import type { RustPlugin } from './rust-plugins';
import { externalIn, rowsOf, type PresetRow } from './presets';
import type { Redirections } from './redirections';
import type { RspackCompiler } from './types';

interface Parts {
  readonly redirector: ImportRedirector;
  readonly redirections: Redirections;
  /** The externals as they were before the edit. */
  readonly lists: readonly ExternalsList[];
}

/** Whether a native plugin can turn an import into an external, remote, shared or DLL module. */
function takesImports({ name }: RustPlugin): boolean {
  return /Externals|Target|Container|Shared|Dll/.test(name);
}

/**
 * Each function among the externals costs a trip between threads for each import. So a preset stays
 * in Rust if none of its requests can be redirected, and one function answers for both the `resolve`
 * callbacks and the other presets. If another plugin that takes imports comes between those, each
 * side gets a function, to keep the order.
 */
export function letRedirectionsWin(
  compiler: RspackCompiler,
  plugins: RustPlugin[],
  { redirector, redirections, lists }: Parts,
): void {
  const { webpack: rspack, options: config } = compiler.root as RspackCompiler;
  const { fallbackType } = plugins.findLast((it) => it.options.fallbackType)?.options ?? {};
  const addPlugin = (decide: (found: Import) => Verdict | Promise<Verdict>): void => {
    const item = (found: Import, answer: Answer): void => {
      const verdict = decide(found);
      if (isThenable(verdict)) verdict.then((it) => answer(null, ...it), answer);
      else answer(null, ...verdict);
    };
    const type = config.externalsType ?? 'var';
    new rspack.ExternalsPlugin(type, [item], false, fallbackType).apply(compiler);
  };
  const standIn = (rows: PresetRow[], givesAnswers: boolean): void => {
    if (rows.length === 0 && !givesAnswers) return;
    addPlugin((found) => {
      const redirection = redirections.get(found);
      if (!redirection) return [externalIn(rows, found)];
      if (!givesAnswers || 'file' in redirection) return [];
      if ('external' in redirection) return [redirection.external];
      return externalOf(lists, { ...found, ...redirection });
    });
  };
  const mayTakeOurs = ({ names = [], prefixes = [] }: Omit<PresetRow, 'type'>): boolean =>
    names.some((it) => redirector.mayRedirect(it)) ||
    prefixes.some((it) => redirector.mayRedirectFrom(it));

  const replaced: PresetRow[] = [];
  let givesAnswers = redirector.hasResolvers;
  for (const plugin of plugins.splice(0)) {
    const rows = rowsOf(plugin);
    if (rows?.some(mayTakeOurs)) {
      replaced.push(...rows);
      continue;
    }
    if (takesImports(plugin)) {
      standIn(replaced.splice(0), givesAnswers);
      givesAnswers = false;
    }
    const names = plugin.name === 'ExternalsPlugin' ? namesIn(listsOf([plugin])[0]!.items) : [];
    if (!names || mayTakeOurs({ names })) {
      addPlugin((found) => (redirections.get(found) ? [false] : []));
      plugin.options.externals!.unshift(...plugins.pop()!.options.externals!);
    }
    plugins.push(plugin);
  }
  standIn(replaced, givesAnswers);
}
