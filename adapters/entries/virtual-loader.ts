import type { NativeContext } from '../../core/bundler/native';
import { stateOf } from '../../core/compiler/state';
import { reportOtherThread } from '../shared/other-thread';

/** A pitch, so that the bundler never tries to read a file. */
export function pitch(this: NativeContext): string | void {
  const state = stateOf(this._compiler);
  if (state) {
    const done = this.async();
    return void state.virtuals
      .serve(this)
      .then((it) => (it ? done(null, it.code, it.map) : done()), done);
  }
  const { ploadin } = this.getOptions() as { ploadin?: { name: string } };
  reportOtherThread(this, ploadin?.name ?? 'Ploadin', 'virtual');
  return '';
}
