import type { Bundler } from '../../core/bundler/types';
import { problem } from '../../core/helpers/errors';

/** Reads a member that a bundler does not document, and that a later version may not have. */
export function privateMember<Value>(bundler: Bundler, holder: object, name: string): Value {
  const value: unknown = Reflect.get(holder, name);
  if (value !== undefined) return value as Value;
  throw problem(
    'Ploadin',
    `${bundler.name} ${bundler.version} has no "${name}", which this version of ploadin needs. ` +
      `Update ploadin, or use an earlier ${bundler.name}.`,
  );
}
