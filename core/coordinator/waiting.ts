import { sharedByCopies } from '../helpers/shared';

const POLL_MS = 100;
/** A process that uses less than this share of a core is not building. */
const QUIET_SHARE = 0.1;

const waiting = sharedByCopies('waitingReaders', () => new Set<() => void>());

/** When to stop waiting. Both times start again whenever the wait gets another `Patience`. */
export interface Patience {
  /** For how long the whole process may be quiet. */
  readonly quietMs: number;
  /** For how long it may be busy with something else. */
  readonly longestMs: number;
}

/** Makes each waiting reader check again whether it can go on. */
export function announceChange(): void {
  for (const look of [...waiting]) look();
}

/**
 * Gives true when `isReady` does, and false when patience has run out. No bundler says why a compiler
 * has not started, so a quiet process is the only sign that it is waiting for the reader.
 */
export function waitUntil(
  isReady: () => boolean,
  patience: () => Patience | undefined,
): Promise<boolean> {
  return new Promise((resolve) => {
    let [usage, last] = [process.cpuUsage(), patience()];
    let [quietMs, waitedMs] = [0, 0];
    const end = (isAnswered: boolean): void => {
      clearInterval(timer);
      waiting.delete(look);
      resolve(isAnswered);
    };
    const look = (): void => {
      if (isReady()) end(true);
    };
    const timer = setInterval(() => {
      if (isReady()) return end(true);
      const [{ user, system }, now] = [process.cpuUsage(usage), patience()];
      if (now !== last) quietMs = waitedMs = 0;
      [usage, last] = [process.cpuUsage(), now];
      quietMs = user + system < POLL_MS * 1000 * QUIET_SHARE ? quietMs + POLL_MS : 0;
      waitedMs += POLL_MS;
      if (now && (quietMs >= now.quietMs || waitedMs >= now.longestMs)) end(false);
    }, POLL_MS);
    waiting.add(look);
    look();
  });
}
