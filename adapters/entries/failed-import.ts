import type { NativeContext } from '../../core/bundler/native';
import { fail } from '../rspack/failed-imports';

export default function loader(this: NativeContext): never {
  return fail(this);
}
