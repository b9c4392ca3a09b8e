import { platform } from '../adapter';
import { fingerprint } from '../helpers/digest';
import { failure, nameOf, problem } from '../helpers/errors';
import { beforeEachBuild, FIRST, type HostCompiler } from '../bundler/host';
import { leadsTo, type EntryOptions } from './link';
import { usedAsLoader } from './misuse';
import { useItems } from '../bundler/use-items';
import { CARGO_FORMAT } from '../records/module-data';
import { unwrap, type AnyPloadin } from './registry';
import { isThenable } from '../helpers/values';
import { createBuild } from '../setup/create-build';
import { Hub, hubOf } from '../compiler-state';
import { Member } from '../applied-plugin';

/** What the base `apply` does. */
export function join(instance: AnyPloadin, given: HostCompiler): void {
  const name = nameOf(instance);
  const adapter = platform.adapterFor(given, name);
  const compiler = given.root;
  if (hubOf(compiler)?.members.has(instance)) return;
  if (given.isChild()) {
    if (!instance.setup) return;
    throw problem(name, 'It was applied to a child compiler alone. Add it to the main "plugins".');
  }

  const uses = usesOf(instance, compiler);
  const hub = hubOf(compiler) ?? new Hub(compiler, adapter);
  const member = new Member(instance, hub);
  hub.members.set(instance, member);
  if (instance.cacheKey) hub.trackModules();

  const { build, close } = createBuild(member);
  const result: unknown = instance.setup?.(build);
  const declared = close();
  if (isThenable(result)) awaitBeforeBuilds(member, result);

  // A bundler's cache knows a loader by its place in the rules, not by its code or its options.
  adapter.extendCacheVersion(() =>
    fingerprint([CARGO_FORMAT, member.owner, codeOf(instance), uses, declared]),
  );
}

/** The places and options of the `use` items that lead to an instance. */
function usesOf(instance: AnyPloadin, compiler: HostCompiler): unknown[] {
  return [...useItems(compiler.options.module.rules)].flatMap(({ place, item }) => {
    const misplaced = unwrap(item) ?? unwrap(item.loader);
    if (misplaced) throw usedAsLoader(nameOf(misplaced));
    const entry = item.options as Partial<EntryOptions> | undefined;
    return entry?.ploadin && leadsTo(entry.ploadin, instance) ? [[place, entry.options]] : [];
  });
}

function codeOf(instance: AnyPloadin): unknown[] {
  const code: unknown[] = [instance.loader, instance.pitch];
  for (let type = instance.constructor; type.prototype; type = Object.getPrototypeOf(type)) {
    code.push(type);
  }
  return code;
}

function awaitBeforeBuilds({ name, hub }: Member, setup: PromiseLike<unknown>): void {
  const outcome = Promise.resolve(setup).then(
    () => undefined,
    (thrown) => failure(name, 'setup()', thrown),
  );
  beforeEachBuild(hub.compiler, { name, stage: FIRST }, async () => {
    const error = await outcome;
    if (error) hub.failNextBuild(error);
  });
}
