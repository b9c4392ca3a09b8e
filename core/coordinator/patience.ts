/** How long one compiler waits for others. */
import { pendingWorkOf } from '../bundler/pending-work';
import type { Peer } from './peer';
import { waitUntil, type Patience } from './waiting';

/** For a compiler that has not started, while nothing that could start it is under way. */
const SHORT: Patience = { quietMs: 500, longestMs: 10_000 };
/** For one that may be held up by something that the library cannot see. */
const LONG: Patience = { quietMs: 8000, longestMs: Infinity };

/** Waits until each of `awaited` is ready. Those that never become so are given up on. */
export async function waitFor(reader: Peer, awaited: () => Peer[]): Promise<void> {
  const left = (): Peer[] => awaited().filter((it) => !reader.givenUpOn.has(it));
  if (left().length === 0) return;
  const resume = pendingWorkOf(reader.compiler!).pause();
  reader.waitingReads++;
  const isAnswered = await waitUntil(
    () => left().length === 0,
    () => patienceFor(reader, left()),
  );
  reader.waitingReads--;
  resume();
  if (!isAnswered) for (const peer of left()) reader.givenUpOn.add(peer);
}

function patienceFor(reader: Peer, awaited: readonly Peer[]): Patience | undefined {
  const { others } = reader;
  const working = others.filter((it) => it.phase !== 'idle' && it.waitingReads === 0);
  // Plugin code that is still running has its own watch for being stuck.
  if (working.some(({ compiler }) => compiler && pendingWorkOf(compiler).isBusy)) return undefined;
  const isUnseen = (name: string): boolean => !others.some((it) => it.name === name);
  const hasUnseenCause = awaited.some(
    (it) => it.phase !== 'idle' || it.dependencies.some(isUnseen),
  );
  return working.length > 0 || hasUnseenCause ? LONG : SHORT;
}
