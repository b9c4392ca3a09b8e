import '../shared/platform';
import { platform } from '../../core/compiler/adapter';
import type { NativeContext } from '../../core/bundler/native';
import * as sideModules from '../../core/loader/side-modules';

const adapterOf = ({ _compiler }: NativeContext) => platform.adapterFor(_compiler, 'Ploadin');

export default function pick(this: NativeContext, ...given: sideModules.Given): void {
  sideModules.pick(this, adapterOf(this), given);
}

export function pitch(this: NativeContext): string | void {
  return sideModules.pitch(this, adapterOf(this));
}

export const raw = true;
