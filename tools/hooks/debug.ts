import type { EachEvent, ErrorEvent } from './types';

/** One `emit`, as `debug` reports it. */
export interface DebugEvent {
  /** The event, as `afterEach` gets it. */
  e: EachEvent;
  /** The `tag` option. */
  tag: string | undefined;
  /** How many milliseconds the `emit` took. */
  time: number;
}

/** What `debug` takes. */
export interface DebugOptions {
  /** A text that starts each line. */
  tag?: string;
  /** Leaves out hooks whose name starts with this text, or for which it returns true. */
  filter?: string | ((event: DebugEvent) => boolean);
  /** Gets each event in place of the console. */
  receiver?(event: DebugEvent): void;
  /** Whether the errors of listeners are logged and not thrown. The default is `true`. */
  listenError?: boolean;
  /** Gets each error in place of the console. */
  errorReceiver?(event: ErrorEvent): void;
}

interface Observable {
  beforeEach(listener: (event: EachEvent) => void): () => void;
  afterEach(listener: (event: EachEvent) => void): () => void;
  listenError(listener: (event: ErrorEvent) => void): () => void;
}

/** Returns what ends it. */
export function startDebugging(system: Observable, options: DebugOptions): () => void {
  const { tag, filter, receiver = log, listenError = true, errorReceiver = logError } = options;
  const starts = new Map<number, number>();

  function log({ e, time }: DebugEvent): void {
    const line = `[${tag ?? 'debug'}] ${e.name} #${e.id} took ${time.toFixed(2)} ms`;
    console.log('%s', line, e.args, e.context, { ...e.pluginExecTime });
  }
  function logError({ name, tag: plugin = 'a listener', error }: ErrorEvent): void {
    console.error('%s', `[${tag ?? 'debug'}] ${plugin} failed in ${name}:`, error);
  }

  const stops = [
    system.beforeEach(({ id }) => starts.set(id, performance.now())),
    system.afterEach((e) => {
      const start = starts.get(e.id);
      if (start === undefined) return;
      starts.delete(e.id);
      const event = { e, tag, time: performance.now() - start };
      if (!(typeof filter === 'string' ? e.name.startsWith(filter) : filter?.(event)))
        receiver(event);
    }),
  ];
  if (listenError) stops.push(system.listenError(errorReceiver));
  return () => stops.forEach((stop) => stop());
}
