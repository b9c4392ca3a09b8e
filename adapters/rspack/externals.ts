/**
 * rspack 1.7 and 2.3 match externals against a request as it was written, whatever a hook has made
 * of it, and no plugin can overrule another's. So this edits the native plugins before they start.
 */
import { builtinModules } from 'node:module';
import { types } from 'node:util';
import { withEachCompiler } from '../../core/bundler/hooks';
import type { HostRequest } from '../../core/bundler/host';
import type { Bundler } from '../../core/bundler/types';
import { isThenable } from '../../core/helpers/values';
import { SIDE_REQUEST } from '../../core/loader/side-requests';
import { externalItems, namesIn } from '../../core/resolving/externals';
import type { ImportRedirector } from '../../core/resolving/redirector';
import { nativePlugins, type NativePlugin } from './native-plugins';
import { isPreset, type PresetAnswers } from './presets';
import type { Redirections } from './redirections';
import type { RspackCompiler } from './types';

type Import = HostRequest & { readonly dependencyType: string };
/** What an item of `externals` says: `undefined` passes, and `false` ends that plugin's search. */
type Verdict = [value?: unknown, type?: string];
type Answer = (error?: Error | null, ...verdict: Verdict) => void;
/** A function among the items of a native plugin. */
type NativeItem = (found: { data(): Import }) => Promise<object>;

interface Parts {
  readonly bundler: Bundler;
  readonly redirector: ImportRedirector;
  readonly redirections: Redirections;
  readonly presets: PresetAnswers;
}

/** Whether the redirector may redirect what a preset takes. If not, the preset can stay in Rust. */
function competes({ name }: NativePlugin, redirector: ImportRedirector): boolean {
  const literals = redirector.literals();
  if (!literals) return true;
  if (name.includes('Http')) return literals.some((it) => /http|\/\/|^(std|npm|jsr):|^#/.test(it));
  if (name.startsWith('Electron')) return redirector.hasResolvers;
  return (
    literals.some((it) => /^node:|^pnpapi$/.test(it)) ||
    builtinModules.some((it) => redirector.mayRedirect(it) || redirector.mayRedirect(`node:${it}`))
  );
}

/** Whether a native plugin can turn an import into an external, remote, shared or DLL module. */
function takesImports({ name }: NativePlugin): boolean {
  return /Externals|Target|Container|Shared|Dll/.test(name);
}

/**
 * Each function among the externals costs a trip between threads for each import. So one function
 * gives the answers of both the `resolve` callbacks and the presets that they may overrule. If another
 * plugin that takes imports comes between those, each side gets a function, to keep the order.
 */
export function letRedirectionsWin(compiler: RspackCompiler, parts: Parts): void {
  const { redirector, redirections, presets } = parts;
  const { webpack: rspack, options: config } = compiler.root as RspackCompiler;
  const plugins = nativePlugins(compiler, parts.bundler);
  const allPresets = plugins.filter(isPreset);
  const addPlugin = (decide: (found: Import) => Verdict | Promise<Verdict>): void => {
    const item = (found: Import, answer: Answer): void => {
      const verdict = decide(found);
      if (isThenable(verdict)) verdict.then((it) => answer(null, ...it), answer);
      else answer(null, ...verdict);
    };
    new rspack.ExternalsPlugin(config.externalsType ?? 'var', [item]).apply(compiler);
  };

  const forAnswer = async (found: Import): Promise<Verdict> => {
    // A child compiler does not have the externals of the config.
    for (const item of compiler === compiler.root ? externalItems(config.externals) : []) {
      const [value, type] = await verdictOf(item, found);
      if (value === false) break;
      if (value != null) return [value === true ? found.request : value, type];
    }
    return [await presets.externalOf(allPresets, found)];
  };
  const standIn = (replaced: NativePlugin[], givesAnswers: boolean): void => {
    if (replaced.length === 0 && !givesAnswers) return;
    addPlugin((found) => {
      const redirection = redirections.get(found);
      if (!redirection) return presets.externalOf(replaced, found)?.then((it) => [it]) ?? [];
      if (!givesAnswers || 'file' in redirection) return [];
      return 'external' in redirection
        ? [redirection.external]
        : forAnswer({ ...found, ...redirection });
    });
  };
  const mayTakeOurs = (item: unknown): boolean =>
    namesIn((item as { values?: object }).values ?? item)?.some((it) =>
      redirector.mayRedirect(it),
    ) ?? true;

  const replaced: NativePlugin[] = [];
  let givesAnswers = redirector.hasResolvers;
  for (const plugin of plugins.splice(0)) {
    if (isPreset(plugin) && competes(plugin, redirector)) {
      replaced.push(plugin);
      continue;
    }
    if (takesImports(plugin)) {
      standIn(replaced.splice(0), givesAnswers);
      givesAnswers = false;
    }
    if (plugin.name === 'ExternalsPlugin' && plugin.options.externals!.some(mayTakeOurs)) {
      addPlugin((found) => (redirections.get(found) ? [false] : []));
      plugin.options.externals!.unshift(...plugins.pop()!.options.externals!);
    }
    plugins.push(plugin);
  }
  standIn(replaced, givesAnswers);
}

/** Keeps the patterns and the functions in `externals` from matching side modules. */
export function bundleSideModules(root: RspackCompiler, bundler: Bundler): void {
  const passing = (item: unknown): unknown => {
    if (types.isRegExp(item))
      return new RegExp(`^(?!.*${SIDE_REQUEST.source}).*?(?:${item.source})`, item.flags);
    if (typeof item !== 'function') return item;
    const wrapped: NativeItem = async (found) =>
      SIDE_REQUEST.test(found.data().request) ? {} : (item as NativeItem)(found);
    return wrapped;
  };
  withEachCompiler(root, (compiler) => {
    for (const { name, options } of nativePlugins(compiler, bundler)) {
      if (name === 'ExternalsPlugin') options.externals = options.externals!.map(passing);
    }
  });
}

function verdictOf(item: unknown, found: Import): Verdict | Promise<Verdict> {
  const { request } = found;
  if (typeof item === 'string') return [item === request || undefined];
  if (types.isRegExp(item)) return [request.search(item) >= 0 || undefined];
  if (typeof item !== 'function') {
    return [
      Object.hasOwn(item as object, request) ? Reflect.get(item as object, request) : undefined,
    ];
  }
  return new Promise((resolve, reject) => {
    const answer: Answer = (error, ...verdict) => (error ? reject(error) : resolve(verdict));
    const returned: unknown = item(found, answer);
    if (isThenable(returned) || item.length === 1) {
      Promise.resolve(returned).then((value) => resolve([value]), reject);
    }
  });
}
