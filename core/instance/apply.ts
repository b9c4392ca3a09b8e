import { platform } from '../compiler/adapter';
import { beforeEachBuild, FIRST } from '../bundler/hooks';
import type { NativeCompiler } from '../bundler/native';
import { pendingWorkOf } from '../bundler/pending-work';
import { CompilerState, stateOf } from '../compiler/state';
import { failure, nameOf, problem } from '../helpers/errors';
import { isThenable } from '../helpers/values';
import { classSourceOf } from '../inputs/values/instance';
import { createBuild } from '../setup/create-build';
import { instanceEntry, usesOf } from './link';
import { refuseInstancesInRules } from './misuse';
import type { AnyPloadin } from './registry';

/** What the base `apply` does. `isOverridden` if the class has an `apply` of its own too. */
export function applyTo(instance: AnyPloadin, given: NativeCompiler, isOverridden: boolean): void {
  const name = nameOf(instance);
  const adapter = platform.adapterFor(given, name);
  const compiler = given.root;
  if (stateOf(compiler)?.plugins.has(instance)) return;
  // Not `isChild()`, which is true of a Proxy around the compiler on rspack 1.7 and 2.3.
  if (given.parentCompilation) {
    if (!instance.setup) return;
    throw problem(
      name,
      'The plugin was applied to a child compiler alone, where setup() cannot run. Add it to the main "plugins".',
    );
  }

  refuseInstancesInRules(compiler);
  const state = stateOf(compiler) ?? new CompilerState(compiler, adapter);
  const plugin = state.add(instance, () => usesOf(instance, compiler));
  if (classSourceOf(instance).includes('resolvePath')) state.inputs.lookups.expect(plugin);
  const { build, close } = createBuild(state, plugin, (use) => instanceEntry(instance, use));
  const result = instance.setup?.(build);
  close();
  if (isThenable(result)) awaitBeforeBuilds(name, state, result);
  plugin.inputs.mayAssignOptions ||= isOverridden || isThenable(result);
}

function awaitBeforeBuilds(name: string, state: CompilerState, setup: PromiseLike<unknown>): void {
  const watched = pendingWorkOf(state.compiler).watching(name, 'setup()', () => setup);
  const outcome = Promise.resolve(watched()).then(
    () => undefined,
    (thrown) => failure(name, 'setup()', thrown),
  );
  beforeEachBuild(state.compiler, { name, stage: FIRST }, async () => {
    const error = await outcome;
    if (error) state.failNextBuild(error);
  });
}
