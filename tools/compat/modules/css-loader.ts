/**
 * A transform of a stylesheet needs CSS. It must run after a preprocessor such as sass-loader, and before
 * css-loader, which makes a script. And a stylesheet that an `@import` names gets no rule's loaders, but only
 * those that follow css-loader in the importer's list. So this edits the project's rules.
 */
import type { LoaderContext } from '../../../adapters/entries/index';
import type { Fields } from '../plugins/hook';

/** Items for `use`. In each list, the last runs first. */
export interface Added {
  /** These run before the loaders that an `@import` gets. */
  readonly early: readonly object[];
  /** These run just before css-loader. */
  readonly late: readonly object[];
}

const CSS_LOADER = /(^|[\\/])css-loader($|[\\/?])/;

/** Whether css-loader is among the loaders of a request. */
export function hasCssLoader(request: string): boolean {
  if (!request.includes('css-loader')) return false;
  const loaders = request.split('!').slice(0, -1);
  return loaders.some((it) => CSS_LOADER.test(it));
}

/** The items that are added beside css-loader have no options, and those of rules have. */
export function isBesideCssLoader(context: LoaderContext): boolean {
  return !('filters' in context.getOptions());
}

/** An early loader runs by its rule. It also has an item beside css-loader, for when its rule is off. */
export class EarlyTurns {
  readonly #ranOn = new Set<string>();

  isDue(context: LoaderContext): boolean {
    const { request } = context;
    if (isBesideCssLoader(context)) return !this.#ranOn.delete(request);
    if (hasCssLoader(request)) this.#ranOn.add(request);
    return true;
  }
}

/** Gives copies, since a configuration's rules may be frozen, or shared with another compiler. */
export function withLoadersBesideCssLoader(rules: readonly unknown[], added: Added): unknown[] {
  return rules.map((given) => {
    if (typeof given !== 'object' || given === null) return given;
    const { loader, options, ...rule } = given as Fields;
    const changes: Fields = {};
    for (const key of ['rules', 'oneOf'])
      if (Array.isArray(rule[key])) changes[key] = withLoadersBesideCssLoader(rule[key], added);
    if (isCssLoader(loader))
      return { ...rule, ...changes, use: extended({ loader, options }, added) };
    const use = extended(rule.use, added);
    if (use !== rule.use) changes.use = use;
    return Object.keys(changes).length > 0 ? { ...given, ...changes } : given;
  });
}

function extended(use: unknown, added: Added): unknown {
  if (typeof use === 'function') return (...args: unknown[]) => extended(use(...args), added);
  const given = [use].flat().filter(Boolean);
  if (!given.some((it) => typeof it === 'function' || isCssLoader(it))) return use;
  const items = given.map((it) => (typeof it === 'function' ? extended(it, added) : it));
  const index = items.findIndex(isCssLoader);
  if (index < 0) return items;
  const { item, count } = counting(items[index], added.early.length + added.late.length);
  const rest = items.slice(index + 1);
  // A function may stand for any number of loaders.
  const known = [...rest, () => {}].findIndex((it) => typeof it === 'function');
  const imported = rest.splice(0, Math.min(count, known));
  return [...items.slice(0, index), item, ...added.late, ...imported, ...added.early, ...rest];
}

function isCssLoader(item: unknown): boolean {
  const loader = typeof item === 'string' ? item : (item as Fields | null | undefined)?.loader;
  return typeof loader === 'string' && CSS_LOADER.test(loader);
}

/** Raises `importLoaders`, which counts the loaders that an `@import` gets. `count` is its old value. */
function counting(given: unknown, more: number): { item: unknown; count: number } {
  const item = (typeof given === 'string' ? { loader: given } : given) as {
    loader: string;
    options?: unknown;
  };
  const [loader, inline = ''] = item.loader.split(/\?(.*)/s);
  const { options = inline } = item;
  const isQuery = typeof options === 'string' && !options.startsWith('{');
  const query = new URLSearchParams(isQuery ? options : '');
  const fields = (
    isQuery
      ? Object.fromEntries(query)
      : typeof options === 'string'
        ? JSON.parse(options)
        : options
  ) as Fields | null;
  // With `false`, an `@import` goes through the rules.
  if (fields?.importLoaders === false) return { item: given, count: 0 };
  const count = parseInt(String(fields?.importLoaders)) || 0;
  const raised = { ...fields, importLoaders: count + more };
  query.set('importLoaders', String(raised.importLoaders));
  if (typeof options !== 'string') return { item: { ...item, options: raised }, count };
  // Options that were text stay text, since a request can name an object only by an `ident`.
  const text = isQuery ? String(query) : JSON.stringify(raised);
  const changes = item.options ? { options: text } : { loader: `${loader}?${text}` };
  return { item: { ...item, ...changes }, count };
}
