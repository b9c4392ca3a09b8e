import { dependencyOn, watchAll, type Dependency } from '../bundler/dependencies';
import type { FailNextBuild } from '../bundler/early-errors';
import { beforeEachBuild, FIRST, LAST } from '../bundler/hooks';
import type { NativeCompilation, NativeCompiler } from '../bundler/native';
import type { Adapter } from '../compiler/adapter';
import { describe, failure, problem } from '../helpers/errors';
import { isPlainObject } from '../helpers/values';
import type { EntriesCallback } from './types';

interface Plugin {
  readonly name: string;
  readonly compiler: NativeCompiler;
  readonly adapter: Pick<Adapter, 'classes' | 'requestsForAddedEntries'>;
  readonly failNextBuild: FailNextBuild;
}

/** `build.addEntries`. The callback runs after `onStart`, where a throw cannot end a watcher. */
export function addEntries(plugin: Plugin, callback: EntriesCallback): void {
  const { name, compiler, adapter } = plugin;
  let entries: Entries = {};
  let dependencies: Dependency[] = [];

  beforeEachBuild(compiler, { name, stage: LAST - 1 }, async () => {
    const found: Dependency[] = (dependencies = []);
    const addDependency = (path: unknown): void =>
      void found.push(dependencyOn(path, compiler.context, name));
    try {
      const given = await callback({ addDependency });
      entries = entriesFrom(name, given, adapter.requestsForAddedEntries());
    } catch (thrown) {
      plugin.failNextBuild(failure(name, 'addEntries', thrown));
    }
  });
  new adapter.classes.DynamicEntryPlugin(compiler.context, async () => entries).apply(compiler);
  compiler.hooks.finishMake.tap({ name, stage: FIRST }, (compilation) => {
    if (compilation.compiler.isChild()) return;
    watchAll(compilation, dependencies);
    refuseSharedNames(name, compilation, entries);
  });
}

type Entries = Record<string, { readonly import: readonly string[] }>;

function entriesFrom(plugin: string, given: unknown, first: readonly string[]): Entries {
  const isRequest = (value: unknown): boolean => typeof value === 'string' && value !== '';
  if (!isPlainObject(given) || '' in given || !Object.values(given).every(isRequest)) {
    const remedy = 'Return a request for each name, such as { admin: "./admin.js" }.';
    throw problem(plugin, `it returned ${describe(given)}. ${remedy}`);
  }
  return Object.fromEntries(
    Object.entries(given).map(([name, request]) => [name, { import: [...first, String(request)] }]),
  );
}

/** A bundler would merge two entries of one name, and say nothing. */
function refuseSharedNames(plugin: string, compilation: NativeCompilation, entries: Entries): void {
  for (const [name, { dependencies }] of compilation.entries) {
    if (!Object.hasOwn(entries, name)) continue;
    if ([...dependencies].length <= entries[name]!.import.length) continue;
    const detail = `addEntries() gave the name "${name}", which another entry has. Pick another name.`;
    compilation.errors.push(problem(plugin, detail));
  }
}
