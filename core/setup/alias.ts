import { resolve } from 'node:path';
import type { NativeCompiler } from '../bundler/native';
import type { Adapter } from '../compiler/adapter';
import { describe, problem } from '../helpers/errors';

/** Puts aliases in front of the configuration's, since the first that matches wins. */
export function addAliases(
  plugin: string,
  compiler: NativeCompiler,
  given: object,
  prepare: Adapter['prepareAliases'],
): void {
  const added = Object.entries(given).map(([request, target]: [string, unknown]) => {
    if (target === false) return [request, target] as const;
    if (typeof target !== 'string' || target === '' || target.startsWith('virtual:')) {
      const remedy = 'Give a path, a package or false. For a virtual module, use build.resolve().';
      throw problem(plugin, `build.alias() got ${describe(target)} for "${request}". ${remedy}`);
    }
    const isRelative = /^\.\.?([\\/]|$)/.test(target);
    return [request, isRelative ? resolve(compiler.context, target) : target] as const;
  });
  const options = compiler.options.resolve;
  const ours = prepare(Object.fromEntries(added));
  // A new value, since the old one may be shared with another configuration.
  // `ours` is spread twice: first to put its keys in front, and last to make its values win.
  options.alias = Array.isArray(options.alias)
    ? [...Object.entries(ours).map(asListItem), ...options.alias]
    : { ...ours, ...Object(options.alias), ...ours };
}

function asListItem([request, alias]: readonly [string, string | false]): object {
  return { name: request.replace(/\$$/, ''), onlyModule: request.endsWith('$'), alias };
}
