/**
 * A transform of a stylesheet needs CSS. It must run after a preprocessor such as sass-loader, and before
 * css-loader, which makes a script. No separate rule can put it there, so this edits the project's rules.
 */
import type { Fields } from '../plugins/hook';

const CSS_LOADER = /(^|[\\/])css-loader($|[\\/?])/;

/** Whether css-loader is among the loaders of a request. */
export function hasCssLoader(request: string): boolean {
  if (!request.includes('css-loader')) return false;
  const loaders = request.split('!').slice(0, -1);
  return loaders.some((it) => CSS_LOADER.test(it));
}

/**
 * Rules in which `added` run just before each css-loader, the last of them first. They are copies,
 * since a configuration's rules may be frozen, or shared with another compiler.
 */
export function withLoadersBeforeCssLoader(
  rules: readonly unknown[],
  added: readonly object[],
): unknown[] {
  const extend = (use: unknown): unknown => {
    if (typeof use === 'function') return (...args: unknown[]) => extend(use(...args));
    const items = [use].flat();
    if (!items.some((it) => typeof it === 'function' || isCssLoader(it))) return use;
    return items.flatMap((it) => (isCssLoader(it) ? [counting(it, added), ...added] : extend(it)));
  };
  return rules.map((given) => {
    if (typeof given !== 'object' || given === null) return given;
    const { loader, options, ...rule } = given as Fields;
    const changes: Fields = {};
    for (const key of ['rules', 'oneOf'])
      if (Array.isArray(rule[key])) changes[key] = withLoadersBeforeCssLoader(rule[key], added);
    if (isCssLoader(loader)) return { ...rule, ...changes, use: extend({ loader, options }) };
    const use = extend(rule.use);
    if (use !== rule.use) changes.use = use;
    return Object.keys(changes).length > 0 ? { ...given, ...changes } : given;
  });
}

function isCssLoader(item: unknown): boolean {
  const loader = typeof item === 'string' ? item : (item as Fields | null | undefined)?.loader;
  return typeof loader === 'string' && CSS_LOADER.test(loader);
}

/** `importLoaders` counts the loaders before css-loader that an `@import` gets. */
function counting(item: unknown, added: readonly object[]): unknown {
  const { options } = item as { options?: Fields };
  const count = Number(options?.importLoaders);
  if (!count) return item;
  return { ...(item as Fields), options: { ...options, importLoaders: count + added.length } };
}
