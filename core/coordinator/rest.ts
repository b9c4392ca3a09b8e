import { reachable } from '../helpers/values';
import { waitFor } from './patience';
import type { Peer } from './peer';

/**
 * For a compiler whose derived modules are up to date. Waits until the same is true of all compilers
 * that they read, directly or not. Gives true if what they read changes before that.
 */
export async function needsAnotherRound(peer: Peer): Promise<boolean> {
  peer.enter('resting');
  if (peer.sourcesOfRounds.length === 0) return false;
  const mustRepeat = (it: Peer): boolean => it.hasOutdatedReads || it.isInDoubt;
  const isAtRest = (it: Peer): boolean =>
    ['idle', 'sealed'].includes(it.phase) || (it.phase === 'resting' && !mustRepeat(it));
  await waitFor(peer, () => {
    if (mustRepeat(peer)) return [];
    return [...reachable([peer], (it) => it.sourcesOfRounds)].filter((it) => !isAtRest(it));
  });
  return mustRepeat(peer);
}
