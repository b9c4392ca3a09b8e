import { problem } from '../../core/helpers/errors';
import { stateOf, type Entry, type HookState } from './hook';
import { SyncHook } from './kinds';

/** The time between two emits whose arguments hold the same value. */
export interface PerformanceEvent {
  /** The time in milliseconds. */
  time: number;
  /** The names of the first hook and the second. */
  events: [string, string];
  /** The value that both had. */
  equalValue: unknown;
  /** The arguments of the second emit. */
  endArgs: unknown[];
  /** The context of the second hook. */
  endContext: unknown;
}

/** What `performance` returns. */
export interface PerformanceMonitor<Name extends string> {
  /** Returns a hook that emits the time from `start` to `end`. `paths` overrides the path by hook. */
  monitor(
    start: Name,
    end: Name,
    paths?: Partial<Record<Name, string>>,
  ): SyncHook<[PerformanceEvent]>;
  /** Stops measuring. */
  close(): void;
}

const UNREACHABLE = Symbol('unreachable');

interface Watch {
  readonly events: [string, string];
  readonly paths: Partial<Record<string, string>>;
  readonly startTimes: Map<unknown, number>;
  readonly hook: SyncHook<[PerformanceEvent]>;
}

export function startMonitoring(
  hooks: ReadonlyMap<string, HookState>,
  defaultPath: string,
  checkName: (name: string) => void,
): PerformanceMonitor<string> {
  const watches: Watch[] = [];
  let isClosed = false;

  const observe = (name: string, endArgs: unknown[], endContext: unknown): void => {
    for (const { events, paths, startTimes, hook } of watches) {
      const equalValue = valueAt(paths[name] ?? defaultPath, endArgs);
      if (equalValue === UNREACHABLE) continue;
      const start = name === events[1] ? startTimes.get(equalValue) : undefined;
      if (start !== undefined) {
        hook.emit({ time: performance.now() - start, events, equalValue, endArgs, endContext });
      }
      if (name === events[0]) startTimes.set(equalValue, performance.now());
    }
  };

  // Listeners, because a hook without any tells its observers nothing.
  const entries = Array.from(hooks, ([name, state]) => {
    const listener = (...args: unknown[]): unknown => {
      observe(name, args, state.context);
      return state.type.includes('Waterfall') ? args[0] : undefined;
    };
    const entry: Entry = { listener, tag: undefined, isOnce: false };
    state.add(entry);
    return [state, entry] as const;
  });

  return {
    monitor(start, end, paths = {}) {
      if (isClosed)
        throw problem(
          'PluginSystem',
          'This monitor is closed. Call performance() again to get a new one.',
        );
      [start, end].forEach(checkName);
      const hook = new SyncHook<[PerformanceEvent]>();
      stateOf(hook).label = `monitor of "${start}" to "${end}"`;
      watches.push({ events: [start, end], paths, startTimes: new Map(), hook });
      return hook;
    },
    close() {
      isClosed = true;
      watches.length = 0;
      for (const [state, entry] of entries) state.drop((it) => it === entry);
    },
  };
}

/** Follows a path such as `[0].name` into the arguments. */
function valueAt(path: string, args: unknown[]): unknown {
  let value: unknown = args;
  for (const key of path.match(/[^.[\]]+/g) ?? []) {
    if (!value) return UNREACHABLE;
    value = (value as Record<string, unknown>)[key];
  }
  return value;
}
