/** The request of a side module: its name, the side loader, and the emitting module's loaders. */
import { basename, dirname, sep } from 'node:path';
import { types } from 'node:util';
import type { NativeContext } from '../bundler/native';
import { escapePath, forResolver, splitRequest } from '../bundler/request';
import { digest } from '../helpers/digest';
import { describe, problem } from '../helpers/errors';

/** A side module is imported for its effect, whatever the package says of its files. */
export const SIDE_MODULE_RULE = { test: /\.ploadin(-\d+)?\./, sideEffects: true };
/** Matches that request, and those that other loaders make of it. */
export const SIDE_REQUEST = /side-loader\.cjs\?plugin=/;

/** A side module may emit one of its own kind, but a chain of this many will not end. */
const MOST_OF_A_KIND = 3;
const HAS_EFFECTS = /\.([cm]?[jt]sx?|p?css|s[ac]ss|less|styl)$/;

/** What the side loader's query holds. */
export interface Wanted {
  readonly plugin: string;
  /** Which of the emitted modules. */
  readonly index: number;
  readonly suffix: string;
  /** How many loaders to its right are the emitting module's. */
  readonly loaders: number;
  /** The base name of the emitting module's file. */
  readonly of: string;
  /** Set by `scriptRequest` alone: code that the side loader gives as it is, picking nothing. */
  readonly script?: string;
}

export interface RequestSyntax {
  readonly sideLoader: string;
  /** What the bundler puts before a `#` that belongs to a path. */
  readonly hashEscape: string;
}

/** `chain` is the emitting loader, those to its right, and the resource. */
export function requestFor(
  context: NativeContext,
  bundler: RequestSyntax,
  chain: readonly string[],
  { plugin, index, suffix }: Omit<Wanted, 'loaders' | 'of'>,
): string {
  if (typeof suffix !== 'string' || !/^\.[\w.-]+$/.test(suffix)) {
    throw problem(
      plugin,
      `emitModule() got the suffix ${describe(suffix)}. Give one such as ".css".`,
    );
  }
  const earlier = chain
    .filter((it) => SIDE_REQUEST.test(it))
    .map((it) => wantedBy(it.slice(it.indexOf('?plugin='))));
  if (
    earlier.filter((it) => it.plugin === plugin && it.suffix === suffix).length >= MOST_OF_A_KIND
  ) {
    throw problem(
      plugin,
      `The plugin's rule matches the "${suffix}" side modules that its loader emits, so each of them emits one more. ` +
        'Give the rule exclude: /\\.ploadin[.-]/.',
    );
  }
  const of = basename(splitRequest(chain.at(-1)!).path);
  const query = new URLSearchParams({
    plugin,
    index: `${index}`,
    suffix,
    loaders: `${chain.length - 1}`,
    of,
  });
  const name = basename(sidePathOf(context, { index, suffix })).replace(/[#?]/g, '_');
  const request = relativeRequest(context, [
    `${escapePath(bundler.sideLoader)}?${query}`,
    ...chain,
  ]);
  return `${ownFolder(context.context, bundler.hashEscape)}${name}!=!${request}`;
}

function relativeRequest({ utils, context }: NativeContext, parts: readonly string[]): string {
  return utils.contextify(context, forResolver(parts.join('!')));
}

/** A way from a folder to itself. Rules would take a bare `#` in it for the start of a fragment. */
function ownFolder(folder: string, escape: string): string {
  const names = folder.split(sep);
  const first = names.findIndex((it) => it.includes('#'));
  if (first < 0) return './';
  const down = names.slice(first).map((it) => `${escapePath(it, escape)}/`);
  return '../'.repeat(down.length) + down.join('');
}

export function wantedBy(query: string | undefined): Wanted {
  const fields = Object.fromEntries(new URLSearchParams(query));
  return { ...fields, index: Number(fields.index), loaders: Number(fields.loaders) } as Wanted;
}

/** The file that a side module seems to be. CSS Modules make class names of it. */
export function sidePathOf(
  { resourcePath, resourceQuery }: NativeContext,
  { index, suffix }: Pick<Wanted, 'index' | 'suffix'>,
): string {
  const variant =
    resourceQuery && !SIDE_MODULE_RULE.test.test(resourcePath)
      ? `.${digest(resourceQuery, 8)}`
      : '';
  return `${resourcePath}${variant}.ploadin${index > 0 ? `-${index}` : ''}${suffix}`;
}

/** For a compiler in which no instance was applied, so that `externals` could not be told. */
export function refuseExternal(context: NativeContext, plugin: string, request: string): void {
  const { options } = context._compiler;
  const taker = [options.externals]
    .flat(Infinity)
    .find((it) => types.isRegExp(it) && request.search(it) >= 0);
  if (taker && !context._compiler.isChild()) {
    throw problem(
      plugin,
      `The pattern ${taker} in "externals" matches the request that emitModule() makes. Add the instance to "plugins".`,
    );
  }
}

/**
 * Stands in for `SIDE_MODULE_RULE` in a compiler in which no instance was applied to add it: the
 * request of a script that requires the side module. The script counts as a file of this package,
 * so it may have effects whatever the project's package says.
 */
export function withEffects(
  context: NativeContext,
  syntax: RequestSyntax,
  request: string,
): string {
  const { sideLoader } = syntax;
  const parts = request.split(/!=!(.*)/s, 2);
  if (!HAS_EFFECTS.test(parts[0]!)) return request;
  const { contextify, absolutify } = context.utils;
  const fromScript = parts.map((it) =>
    contextify(dirname(sideLoader), absolutify(context.context, it)),
  );
  const quoted = JSON.stringify(fromScript.join('!=!'));
  // The list keeps a bundler from seeing that nothing of the module is used.
  const all = `const [all] = [require(${quoted})];`;
  const script =
    context._module.type === 'javascript/esm'
      ? `${all} export * from ${quoted}; export default all && all.__esModule ? all.default : all;`
      : `${all} module.exports = all;`;
  return `${parts[0]}.effects.webpack[javascript/auto]!=!${scriptRequest(context, syntax, script)}`;
}

/** The request of a module that has this code. It holds the code, so a cache needs nothing else. */
export function scriptRequest(
  context: NativeContext,
  syntax: RequestSyntax,
  script: string,
): string {
  const file = escapePath(syntax.sideLoader);
  return relativeRequest(context, [`${file}?${new URLSearchParams({ plugin: '', script })}`, file]);
}
