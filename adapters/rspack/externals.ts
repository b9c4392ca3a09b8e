/**
 * rspack 1.7 and 2.3 match externals against a request as it was written, whatever a hook has made
 * of it, and no plugin can overrule another's. So this edits the native plugins before they start.
 */
import { isThenable, type Awaitable } from '../../core/helpers/values';
import { externalOf, namesIn } from '../../core/resolving/externals';
import type { Answer, ExternalsList, Import, Verdict } from '../../core/resolving/externals';
import type { ImportRedirector } from '../../core/resolving/redirector';
import { listsOf, type RustItem } from './external-lists';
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

const NO_ANSWER = Promise.resolve({});

/**
 * One function among the externals. It answers in place of the presets beside it. If it is put at the head
 * of an ExternalsPlugin's list, it also keeps that list from taking an import that was redirected.
 */
interface StandIn {
  /** The presets that come before and after the list. */
  readonly before: PresetRow[];
  readonly after: PresetRow[];
  readonly list: ExternalsList[];
  /** Whether it gives the answers of the `resolve` callbacks. */
  readonly givesAnswers: boolean;
}

/**
 * Each function among the externals costs a trip between threads for each import. So a preset stays
 * in Rust if none of its requests can be redirected, and one function answers for the `resolve`
 * callbacks, for the other presets, and for a list. Any other plugin that takes imports keeps its place.
 */
export function letRedirectionsWin(
  compiler: RspackCompiler,
  plugins: RustPlugin[],
  { redirector, redirections, lists }: Parts,
): void {
  const { webpack: rspack, options: config } = compiler.root as RspackCompiler;
  const { fallbackType } = plugins.findLast((it) => it.options.fallbackType)?.options ?? {};
  const type = config.externalsType ?? 'var';
  // `false` ends the search in the list that the function is a part of.
  const decide = (
    { before, after, list, givesAnswers }: StandIn,
    found: Import,
  ): Awaitable<Verdict> => {
    const redirection = redirections.get(found);
    if (!redirection) {
      const [early, late] = [externalIn(before, found), externalIn(after, found)];
      if (early || !late) return [early];
      // A preset after the list gets only what the list does not take.
      return externalOf(list, found).then((listed) => (listed.length > 0 ? [] : [late]));
    }
    if (!givesAnswers || 'file' in redirection) return [false];
    const answering =
      'external' in redirection
        ? [{ type, items: (_found: Import) => redirection.external }]
        : lists;
    return externalOf(answering, { ...found, ...redirection }).then((it) =>
      it.length > 0 ? it : [false],
    );
  };
  const mayTakeOurs = ({ names = [], prefixes = [] }: Omit<PresetRow, 'type'>): boolean =>
    names.some((it) => redirector.mayRedirect(it)) ||
    prefixes.some((it) => redirector.mayRedirectFrom(it));

  const replaced: PresetRow[] = [];
  let givesAnswers = redirector.hasResolvers;
  /** The last stand-in, if no plugin that takes imports has come since. */
  let last: StandIn | undefined;
  const addStandIn = (list: ExternalsList[]): StandIn => {
    const standIn = { before: replaced.splice(0), after: [], list, givesAnswers };
    const item = (found: Import, answer: Answer): void => {
      const verdict = decide(standIn, found);
      if (isThenable(verdict)) verdict.then((it) => answer(null, ...it), answer);
      else answer(null, ...verdict);
    };
    givesAnswers = false;
    new rspack.ExternalsPlugin(type, [item], false, fallbackType).apply(compiler);
    // rspack's wrapper around the function is slow, and most imports need no answer.
    const items = plugins.at(-1)!.options.externals as RustItem[];
    const wrapped = items[0]!;
    items[0] = (asked) => {
      const found = asked.data();
      const isOurs =
        redirections.get(found) ??
        externalIn(standIn.before, found) ??
        externalIn(standIn.after, found);
      return isOurs ? wrapped(asked) : NO_ANSWER;
    };
    return standIn;
  };
  const addIfNeeded = (): void => {
    if (givesAnswers || replaced.length > 0) addStandIn([]);
  };

  for (const plugin of plugins.splice(0)) {
    const rows = rowsOf(plugin);
    if (rows?.some(mayTakeOurs)) {
      (last?.after ?? replaced).push(...rows);
      continue;
    }
    const list = plugin.name === 'ExternalsPlugin' ? listsOf([plugin]) : [];
    const names = list[0] ? namesIn(list[0].items) : [];
    if (!names || mayTakeOurs({ names })) {
      last = addStandIn(list);
      plugin.options.externals!.unshift(...plugins.pop()!.options.externals!);
    } else if (takesImports(plugin)) {
      addIfNeeded();
      last = undefined;
    }
    plugins.push(plugin);
  }
  addIfNeeded();
}
