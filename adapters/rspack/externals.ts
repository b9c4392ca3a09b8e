/**
 * rspack 1.7 and 2.3 match externals against a request as it was written, whatever a hook has made
 * of it, and no plugin can overrule another's. So this edits the native plugins before they start.
 */
import { builtinModules, isBuiltin } from 'node:module';
import { types } from 'node:util';
import type { HostRequest } from '../../core/bundler/host';
import type { Bundler } from '../../core/bundler/types';
import { isThenable } from '../../core/helpers/values';
import { externalItems, namesIn } from '../../core/resolving/externals';
import type { Router } from '../../core/resolving/router';
import type { Routes } from '../routes';
import { nativePlugins, type NativePlugin } from './native-plugins';
import type { RspackCompiler } from './types';

type Import = HostRequest & { readonly dependencyType: string };
/** What an item of `externals` says: `undefined` passes, and `false` ends that plugin's search. */
type Verdict = [value?: unknown, type?: string];
type Answer = (error?: Error | null, ...verdict: Verdict) => void;

interface Preset {
  /** Whether the router may redirect a request that the preset takes. */
  competes(router: Router): boolean;
  externalOf(found: Import, options: NativePlugin['options']): string | undefined;
}

const TYPES_OF_URLS: Record<string, string> = { url: 'asset', 'css-import': 'css-import' };

const PRESETS: Record<string, Preset> = {
  NodeTargetPlugin: {
    competes: (router) =>
      builtinModules.some((name) => router.mayRedirect(name) || router.mayRedirect(`node:${name}`)),
    externalOf: ({ request }) =>
      isBuiltin(request) || /^node:|^pnpapi$/.test(request)
        ? `node-commonjs ${request}`
        : undefined,
  },
  HttpExternalsRspackPlugin: {
    competes: (router) => router.literals()?.some((it) => /http|\/\//.test(it)) ?? true,
    externalOf({ request, dependencyType }, options) {
      const type = TYPES_OF_URLS[dependencyType] ?? (options.webAsync ? 'import' : 'module');
      const takes = type === 'asset' ? /^(https?:)?\/\/|^#/ : /^(https?:)?\/\/|^std:/;
      return takes.test(request) ? `${type} ${request}` : undefined;
    },
  },
};

export function letRoutesWin(
  compiler: RspackCompiler,
  bundler: Bundler,
  router: Router,
  routes: Routes,
): void {
  const plugins = nativePlugins(compiler, bundler);
  const presets = plugins.filter(({ name }) => name in PRESETS);
  const asPlugin = (decide: (found: Import) => Verdict | Promise<Verdict>): NativePlugin => {
    const item = (found: Import, answer: Answer): void => {
      const verdict = decide(found);
      if (isThenable(verdict)) verdict.then((it) => answer(null, ...it), answer);
      else answer(null, ...verdict);
    };
    new compiler.webpack.ExternalsPlugin(compiler.options.externalsType ?? 'var', [item]).apply(
      compiler,
    );
    return plugins.pop()!;
  };

  for (const [index, { name, options }] of [...plugins.entries()]) {
    const mayTakeOurs = (item: unknown): boolean =>
      namesIn((item as { values?: object }).values ?? item)?.some((it) => router.mayRedirect(it)) ??
      true;
    if (name === 'ExternalsPlugin' && options.externals!.some(mayTakeOurs)) {
      const guard = asPlugin((found) => (routes.get(found) ? [false] : []));
      options.externals!.unshift(...guard.options.externals!);
    } else if (PRESETS[name]?.competes(router)) {
      plugins[index] = asPlugin((found) =>
        routes.get(found) ? [] : [PRESETS[name]!.externalOf(found, options)],
      );
    }
  }
  if (!router.hasResolvers) return;

  const forAnswer = async (found: Import): Promise<Verdict> => {
    for (const item of externalItems(compiler.options.externals)) {
      const [value, type] = await verdictOf(item, found);
      if (value === false) break;
      if (value != null) return [value === true ? found.request : value, type];
    }
    return [presets.map((it) => PRESETS[it.name]!.externalOf(found, it.options)).find(Boolean)];
  };
  const first = asPlugin((found) => {
    const route = routes.get(found);
    if (!route || 'file' in route) return [];
    return 'external' in route ? [route.external] : forAnswer({ ...found, ...route });
  });
  plugins.unshift(first);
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
