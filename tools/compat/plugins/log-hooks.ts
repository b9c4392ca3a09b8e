import { hookFailure, plainError } from '../errors';
import type { Fields } from './hook';
import { readLog, textOf, type Level, type Log } from './logs';
import type { Tap } from './wrapped-plugin';

type Sink = (level: Level, log: Log) => void;

/** What may drop or change a log: the `onLog` hooks, and the options `onLog` and `onwarn`. */
export class LogHooks {
  /** As the `options` hooks have left them. */
  options: Fields = {};

  constructor(
    private readonly taps: () => readonly Tap[],
    private readonly meta: () => object,
  ) {}

  get isEmpty(): boolean {
    return this.taps().length === 0 && !this.options.onLog && !this.options.onwarn;
  }

  /** `passed` are the `onLog` hooks that have raised this log themselves. They do not get it again. */
  pass(level: Level, log: Log, sink: Sink, passed: readonly Tap[] = []): void {
    // Rollup's default level shows none of these to a hook.
    if (level === 'debug') return sink(level, log);
    for (const tap of this.taps().filter((it) => !passed.includes(it))) {
      const again = (other: Level) => (given: unknown) =>
        this.pass(other, readLog(given), sink, [...passed, tap]);
      const [warn, info, debug] = [again('warn'), again('info'), again('debug')];
      const context = { warn, info, debug, error: fail, meta: this.meta() };
      try {
        if (tap.hook.handler.call(context, level, log) === false) return;
      } catch (thrown) {
        throw hookFailure(tap.wrapped.name, 'onLog', thrown);
      }
    }
    const { onLog, onwarn } = this.options;
    const toWarnOption: Sink = (its, it) => {
      if (its !== 'warn' || typeof onwarn !== 'function') sink(its, it);
      else onwarn(it, (given: unknown) => sink('warn', readLog(given)));
    };
    if (typeof onLog !== 'function') return toWarnOption(level, log);
    onLog(level, log, (its: Level | 'error', given: unknown) =>
      its === 'error' ? fail(given) : toWarnOption(its, readLog(given)),
    );
  }
}

export function fail(given: unknown, position?: unknown, code?: string): never {
  throw Object.assign(plainError(textOf(readLog(given, position, code))), { cause: given });
}
