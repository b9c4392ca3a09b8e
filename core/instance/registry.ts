import type { Environment } from '../bundler/types';
import type { LoaderMethods } from '../loader/run';
import type { Build } from '../setup/types';
import { InstanceManager } from './instance-manager';

/** An instance of any subclass, as the library uses it. */
export interface AnyPloadin extends LoaderMethods {
  setup?(build: Build<never>): unknown;
  cacheKey?(env: Environment): unknown;
}

export interface Ids {
  readonly classId: number;
  readonly instanceId: number;
}

/** Every Ploadin class and instance of this copy of the package. */
export const registry = new InstanceManager<AnyPloadin>();

// Ids are plain numbers on the instance itself, so that they read the same through any Proxy.
const CLASS_ID = Symbol('classId');
const INSTANCE_ID = Symbol('instanceId');
type Marked = Record<typeof CLASS_ID | typeof INSTANCE_ID, number>;

export function register(instance: AnyPloadin): void {
  const instanceId = registry.addInstance(instance);
  Object.defineProperties(instance, {
    [CLASS_ID]: { value: registry.getClassId(instance) },
    [INSTANCE_ID]: { value: instanceId },
  });
}

export function idsOf(instance: object): Ids {
  const marked = instance as Marked;
  return { classId: marked[CLASS_ID], instanceId: marked[INSTANCE_ID] };
}

export function findInstance({ classId, instanceId }: Ids): AnyPloadin | undefined {
  const type = registry.getClassById(classId);
  return type && registry.getClassInstance(type, instanceId);
}

/** The instance itself, given it or a Proxy around it; `undefined` for anything else. */
export function unwrap(value: unknown): AnyPloadin | undefined {
  return typeof value === 'object' && value !== null ? findInstance(idsOf(value)) : undefined;
}
