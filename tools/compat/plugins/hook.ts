import { plainError, show, unsupported } from '../errors';
import { passes, readFilter, withoutGlobs, withSlashes, type Filter } from './filters';

export type Fields = Record<string, unknown>;
type Handler = (this: unknown, ...args: unknown[]) => unknown;
type Phase = 'pre' | undefined | 'post';

const PHASES: readonly unknown[] = ['pre', undefined, 'post'];
/** These hooks may be a text in place of a function. */
export const ADDONS = ['banner', 'intro', 'outro', 'footer'] as const;

/** One hook of a wrapped plugin, in either of Rollup's forms, with all of its filters. */
export class Hook {
  readonly handler: Handler;
  readonly phase: Phase;
  /** Lower ranks run first. The hook's own `order` counts more than the plugin's `enforce`. */
  readonly rank: number;
  /** Whether it runs alone, among hooks that would run at the same time. */
  readonly isSequential: boolean;
  readonly ids: readonly Filter<RegExp>[];
  readonly codes: readonly Filter[];
  /** unplugin's `loadInclude` or `transformInclude`. */
  readonly includes: ((id: string) => unknown) | undefined;

  /** `added` is the filter in the settings, and `folders` are where globs start. */
  constructor(
    plugin: Fields,
    readonly name: string,
    added: unknown,
    folders: readonly string[],
  ) {
    const given = plugin[name];
    const { handler, order, filter, sequential } = (
      typeof given === 'object' ? given : { handler: given }
    ) as Fields;
    const isText = typeof handler === 'string' && ADDONS.some((it) => it === name);
    if (typeof handler !== 'function' && !isText)
      throw plainError(`The hook ${name} is ${show(given)}. Give a function or { handler }.`);
    if (Array.isArray(filter)) throw unsupported(`A list of expressions as the filter of ${name}`);
    this.handler = isText ? () => handler : (handler as Handler);
    this.isSequential = Boolean(sequential);

    const [own, ofPlugin] = [order, plugin.enforce].map(phaseOf) as [Phase, Phase];
    this.phase = own ?? ofPlugin;
    this.rank = PHASES.indexOf(own) * PHASES.length + PHASES.indexOf(ofPlugin);

    const filtersOf = (part: 'id' | 'code'): Filter[] =>
      [filter, added].flatMap((it) => {
        const patterns = (it as Fields | undefined)?.[part];
        return patterns ? [readFilter(patterns, `The ${part} filter of ${name}`)] : [];
      });
    this.ids = filtersOf('id').map((it) => withoutGlobs(it, folders));
    this.codes = filtersOf('code');
    this.includes = (plugin[`${name}Include`] as Handler | undefined)?.bind(plugin);
  }

  /** Whether it says which ids it is for, and not only which it is not for. */
  get namesIds(): boolean {
    return this.includes !== undefined || this.ids.some(({ include }) => include.length > 0);
  }

  /** Whether it says which modules it is for, by their ids or by their code. */
  get namesModules(): boolean {
    return this.namesIds || this.codes.some(({ include }) => include.length > 0);
  }

  /** Gives false only if the handler has no way to read more than this many arguments. */
  mayReadMoreThan(count: number): boolean {
    const source = String(this.handler);
    const [parameters] = source.split(/\)|=>/, 1) as [string];
    const isOpenEnded = /\.\.\.|=|\/[/*]/.test(parameters) || /arguments|native code/.test(source);
    return isOpenEnded || this.handler.length > count;
  }

  takesId(id: string): boolean {
    const passesAll = this.ids.every((filter) => passes(filter, withSlashes(id)));
    return passesAll && (!this.includes || Boolean(this.includes(id)));
  }

  takesCode(code: string): boolean {
    return this.codes.every((filter) => passes(filter, code));
  }
}

function phaseOf(given: unknown): Phase {
  return given === 'pre' || given === 'post' ? given : undefined;
}
