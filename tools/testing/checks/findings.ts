import { wordsThatDiffer } from './excerpt';
import type { Finding } from './investigate';
import type { Trial } from './trials';

/** The faults on one bundler. Differences that have one cause make one fault. */
export class Findings {
  readonly all: Finding[] = [];

  /** The keys of all their differences. */
  get keys(): string[] {
    return this.all.flatMap(keysOf);
  }

  /** The keys of the differences that would be nothing new in this trial. */
  keysKnownTo(trial: Trial): string[] {
    return this.#relatedTo(trial).flatMap(keysOf);
  }

  add(trial: Trial, finding: Finding): void {
    const hasSameCause = (it: Finding): boolean => it.cause?.plugin.id === finding.cause?.plugin.id;
    const same = this.#relatedTo(trial).find(hasSameCause);
    const twin = this.all.find((it) => hasSameCause(it) && loseTheSame(it, finding));
    if (!same && !twin) this.all.push(finding);
    (same ?? twin)?.others.push(finding.difference, ...finding.others);
    if (!same) twin?.alsoFails.push(trial.check);
  }

  #relatedTo({ check, step }: Trial): Finding[] {
    // A warm cache after edits shows again what either of them shows alone.
    const isMixed = check === 'warm-cache' && step !== undefined;
    return this.all.filter((it) => isMixed || [it.trial.check, ...it.alsoFails].includes(check));
  }
}

function keysOf({ difference, others }: Finding): string[] {
  return [difference, ...others].map(({ key }) => key);
}

/** What is lost with a cached module is lost in a warm build and in a watcher's alike. */
function loseTheSame(warm: Finding, watch: Finding): boolean {
  if (warm.trial.check !== 'warm-cache' || watch.trial.check !== 'watch') return false;
  const onlyLoses = ({ difference }: Finding): boolean =>
    wordsThatDiffer(difference).extra.length === 0;
  return keysOf(warm).includes(watch.difference.key) && onlyLoses(warm) && onlyLoses(watch);
}
