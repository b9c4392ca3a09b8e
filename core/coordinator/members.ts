/** Which compilers have an instance. */
import { ensure, reachable } from '../helpers/values';
import type { Member, Peer } from './peer';

const byInstance = new WeakMap<object, Set<Member>>();

/** Returns what lists the instance's members, in the order in which it was applied to them. */
export function join(instance: object, member: Member): () => Member[] {
  const members = ensure(byInstance, instance, () => new Set<Member>());
  for (const earlier of members) {
    if (earlier.peer.name === member.peer.name && hasFinished(earlier.peer))
      members.delete(earlier);
  }
  members.add(member);
  const list = (): Member[] => {
    for (const one of members) if (isGone(one.peer)) members.delete(one);
    return [...members];
  };
  member.peer.groups.push(list);
  return list;
}

/** Whether a compiler is done, so that a new compiler of the same name takes its place. */
function hasFinished({ phase, hasBuilt, isWatching, isClosed }: Peer): boolean {
  return isClosed || (phase === 'idle' && hasBuilt && !isWatching);
}

/** A compiler that has ended stays only if it can be asked for by name, and has an answer. */
function isGone({ isClosed, compiler, name, hasBuilt }: Peer): boolean {
  return (isClosed || !compiler) && (name === undefined || !hasBuilt);
}

/** Whether one compiler waits for another through `dependencies`. */
export function dependsOn(peer: Peer, other: Peer): boolean {
  const awaitedBy = ({ others, dependencies }: Peer): Peer[] =>
    others.filter(({ name }) => dependencies.includes(name!));
  return peer !== other && reachable([peer], awaitedBy).has(other);
}
