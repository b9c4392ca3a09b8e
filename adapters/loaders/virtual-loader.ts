import { stateOf } from '../../core/compiler-state';
import type { HostContext } from '../../core/bundler/host';

/** A pitch, so that the bundler never tries to read a file. */
export function pitch(this: HostContext): Promise<string | undefined> {
  return stateOf(this._compiler)!.virtuals.serve(this);
}
