/** Tells when the process has nothing left to do, so that a wait which cannot end becomes an error. */
import { sharedByCopies } from './shared';

interface Listener {
  callback(): void;
  rank(): number;
}

const PERIOD_MS = 10_000;
/** The most CPU time that all threads together use in a period if none of them is working. */
const IDLE_MICROSECONDS = 200_000;

interface State {
  readonly listeners: Set<Listener>;
  timer?: NodeJS.Timeout;
  /** At the start of this period, unless a wait has ended since. */
  usage?: NodeJS.CpuUsage;
}

const state = sharedByCopies('idle', (): State => ({ listeners: new Set() }));

/** Only the listeners of the lowest rank are called, since they may free the others. Returns what removes it. */
export function whenIdle(callback: () => void, rank: () => number): () => void {
  const listener = { callback, rank };
  state.listeners.add(listener);
  if (!state.timer) process.on('beforeExit', callFirstListeners);
  state.timer ??= setInterval(look, PERIOD_MS).unref();
  return () => {
    state.listeners.delete(listener);
    state.usage = undefined;
  };
}

/** rspack 1.7 and 2.3 keep the process alive while a build is open, so `beforeExit` never comes. */
function look(): void {
  if (state.listeners.size === 0) return;
  const { user, system } = process.cpuUsage(state.usage);
  const outputs = [process.stdout, process.stderr].filter((it) => '_handle' in it);
  const canGetEvents = process.getActiveResourcesInfo().length > outputs.length;
  if (state.usage && user + system < IDLE_MICROSECONDS && !canGetEvents) callFirstListeners();
  state.usage = process.cpuUsage();
}

function callFirstListeners(): void {
  const ranked = Array.from(state.listeners, ({ callback, rank }) => ({ callback, rank: rank() }));
  const lowest = ranked.reduce((least, { rank }) => Math.min(least, rank), Infinity);
  // From the event loop, so that the process comes here again if more is left.
  for (const { callback, rank } of ranked) if (rank === lowest) setImmediate(callback);
}
