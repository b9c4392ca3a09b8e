import type { HostContext } from '../../core/bundler/host';
import { stateOf } from '../../core/compiler/state';
import { problem } from '../../core/helpers/errors';

/** A pitch, so that the bundler never tries to read a file. */
export function pitch(this: HostContext): string | void {
  const state = stateOf(this._compiler);
  if (state) {
    const done = this.async();
    return void state.virtuals
      .serve(this)
      .then((it) => (it ? done(null, it.code, it.map) : done()), done);
  }
  const { ploadin } = this.getOptions() as { ploadin?: { name: string } };
  const detail =
    'A virtual module is loaded in another thread here, where its callback does not exist. Exclude ' +
    '/^virtual:/ from the rule that has the threads, or turn them off.';
  // Emitted, because an error thrown in another thread does not always arrive whole.
  this.emitError(problem(ploadin?.name ?? 'Ploadin', detail));
  return '';
}
