import { describe, problem } from '../../core/helpers/errors';
import { lazy } from '../../core/helpers/lazy';
import type { TapOptions } from '../../core/bundler/types';

const tapable = lazy<typeof import('tapable')>('tapable');

/** The name of a hook's class. */
export type HookType =
  'SyncHook' | 'SyncWaterfallHook' | 'AsyncHook' | 'AsyncWaterfallHook' | 'AsyncParallelHook';

/** A function that a hook calls, with the hook's context as `this`. */
export type Listener<Args extends unknown[], Context, Result> = (
  this: Context,
  ...args: Args
) => Result;

/** A listener of any hook. */
export type AnyListener = (...args: never[]) => unknown;

/** A listener's failure. */
export interface Failure {
  /** The name of its plugin or tap, if it has one. */
  tag: string | undefined;
  /** The listener. */
  hook: AnyListener;
  /** What it threw. */
  error: unknown;
  /** The kind of hook. */
  type: HookType;
}

export interface Entry {
  readonly listener: AnyListener;
  readonly tag: string | undefined;
  readonly isOnce: boolean;
  readonly order?: Exclude<TapOptions, string>;
}

export interface Observer {
  before?(emission: { id: number; args: unknown[] }): void;
  after?(emission: { id: number; args: unknown[]; times: Record<string, number> }): void;
  failed?(failure: Failure): void;
}

/** What a hook keeps. The plugin system shares it; users do not see it. */
export class HookState {
  entries: readonly Entry[] = [];
  readonly observers = new Set<Observer>();
  isLocked = false;
  /** How errors name the hook. */
  label: string;

  constructor(
    readonly type: HookType,
    readonly context: unknown,
  ) {
    this.label = type;
  }

  add(entry: Entry): void {
    this.refuseIfLocked('add a listener');
    if (typeof entry.listener !== 'function') {
      throw problem(this.label, `${describe(entry.listener)} is not a listener. Pass a function.`);
    }
    const isRepeat = (it: Entry): boolean =>
      it.listener === entry.listener && it.tag === entry.tag && !it.isOnce && !entry.isOnce;
    if (this.entries.some(isRepeat)) return;
    this.entries = inTapOrder([...this.entries, entry]);
  }

  drop(isDropped: (entry: Entry) => boolean): void {
    this.entries = this.entries.filter((entry) => !isDropped(entry));
  }

  refuseIfLocked(action: string): void {
    if (this.isLocked) throw problem(this.label, `Cannot ${action} while locked. Call unlock().`);
  }
}

/** Leaves `stage` and `before` to tapable, so that they mean what bundler plugins expect. */
function inTapOrder(entries: Entry[]): Entry[] {
  if (!entries.some(({ order }) => order?.stage || order?.before)) return entries;
  const sorter = new (tapable().SyncHook)<[Entry[]]>(['sorted']);
  for (const entry of entries) {
    sorter.tap({ ...entry.order, name: entry.tag ?? 'anonymous' }, (sorted) => sorted.push(entry));
  }
  const sorted: Entry[] = [];
  sorter.call(sorted);
  return sorted;
}

const states = new WeakMap<object, HookState>();

export function stateOf(hook: object): HookState {
  const state = states.get(hook);
  if (state) return state;
  throw problem('PluginSystem', `${describe(hook)} is not a hook. Use a class of ploadin/hooks.`);
}

/** What all hooks have. */
export abstract class Hook<Args extends unknown[], Context, Result> {
  constructor(
    /** The kind of hook. */
    readonly type: HookType,
    /** What listeners get as `this`. */
    readonly context: Context = null as Context,
  ) {
    states.set(this, new HookState(type, context));
  }

  /** Adds a listener. */
  on(listener: Listener<Args, Context, Result>): this;
  /** Adds a listener with a tag, which names it in errors and times. */
  on(tag: string, listener: Listener<Args, Context, Result>): this;
  on(...given: unknown[]): this {
    stateOf(this).add(toEntry(given, false));
    return this;
  }

  /** Adds a listener for one call. */
  once(listener: Listener<Args, Context, Result>): this;
  /** Adds a listener with a tag, for one call. */
  once(tag: string, listener: Listener<Args, Context, Result>): this;
  once(...given: unknown[]): this {
    stateOf(this).add(toEntry(given, true));
    return this;
  }

  /** Adds a listener as bundler plugins do, with `stage` and `before` if need be. */
  tap(options: TapOptions, listener: Listener<Args, Context, Result>): void {
    const order = typeof options === 'string' ? { name: options } : options;
    const state = stateOf(this);
    if (!order?.name)
      throw problem(state.label, 'A tap has no name. Pass the name as the first argument.');
    state.add({ listener, tag: order.name, isOnce: false, order });
  }

  /** Removes a listener. */
  remove(listener: Listener<Args, Context, Result>): this {
    stateOf(this).refuseIfLocked('remove a listener');
    stateOf(this).drop((entry) => entry.listener === listener);
    return this;
  }
}

function toEntry(given: unknown[], isOnce: boolean): Entry {
  const [tag, listener] = typeof given[0] === 'string' ? given : [undefined, given[0]];
  return { listener: listener as AnyListener, tag: (tag as string) || undefined, isOnce };
}
