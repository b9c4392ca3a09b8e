import { platform } from '../adapter';
import { beforeEachBuild, FIRST } from '../bundler/hooks';
import type { HostCompiler } from '../bundler/host';
import { useItems } from '../bundler/use-items';
import { CompilerState, stateOf } from '../compiler-state';
import { fingerprint } from '../helpers/digest';
import { failure, nameOf, problem } from '../helpers/errors';
import { isThenable } from '../helpers/values';
import { FORMAT } from '../records/format';
import { createBuild } from '../setup/create-build';
import { instanceEntry, leadsTo, type EntryOptions } from './link';
import { usedAsLoader } from './misuse';
import { unwrap, type AnyPloadin } from './registry';

/** What the base `apply` does. */
export function applyTo(instance: AnyPloadin, given: HostCompiler): void {
  const name = nameOf(instance);
  const adapter = platform.adapterFor(given, name);
  const compiler = given.root;
  if (stateOf(compiler)?.plugins.has(instance)) return;
  if (given.isChild()) {
    if (!instance.setup) return;
    throw problem(name, 'It was applied to a child compiler alone. Add it to the main "plugins".');
  }

  const uses = usesOf(instance, compiler);
  const state = stateOf(compiler) ?? new CompilerState(compiler, adapter);
  const plugin = state.add(instance);
  const { build, close } = createBuild(state, plugin, (use) => instanceEntry(instance, use));
  const result = instance.setup?.(build);
  const declared = close();
  if (isThenable(result)) awaitBeforeBuilds(name, state, result);

  // A bundler's cache knows a loader by its place in the rules, not by its code or its options.
  adapter.extendCacheVersion(() =>
    fingerprint([FORMAT, plugin.owner, codeOf(instance), uses, declared]),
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

function awaitBeforeBuilds(name: string, state: CompilerState, setup: PromiseLike<unknown>): void {
  const outcome = Promise.resolve(setup).then(
    () => undefined,
    (thrown) => failure(name, 'setup()', thrown),
  );
  beforeEachBuild(state.compiler, { name, stage: FIRST }, async () => {
    const error = await outcome;
    if (error) state.failNextBuild(error);
  });
}
