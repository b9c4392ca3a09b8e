import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, problem } from '../helpers/errors';
import { ensure } from '../helpers/values';
import type { NativeCompilation, NativeContext } from './native';

/** A path that a module's code depends on. */
export interface Dependency {
  readonly path: string;
  readonly kind: 'file' | 'folder' | 'missing';
}

/** What to watch for a path from the context, a file URL or a glob. */
export function dependencyOn(given: unknown, context: string, plugin: string): Dependency {
  const text = given instanceof URL ? given.href : given;
  if (typeof text !== 'string' || text === '' || /^(?!file:)[a-z]{2,}:\/\//i.test(text)) {
    const remedy = 'Pass a path, a file URL or a glob.';
    throw problem(plugin, `addDependency() got ${describe(text)}. ${remedy}`);
  }
  let path = resolve(context, text.startsWith('file:') ? fileURLToPath(text) : text);
  const isGlob = path.includes('*') && kindOf(path) === 'missing';
  // A glob stands for the folder that holds all of its matches.
  while (isGlob && /[*{]/.test(path) && kindOf(path) === 'missing') path = dirname(path);
  return { path, kind: kindOf(path) };
}

export function addDependency(context: NativeContext, { path, kind }: Dependency): void {
  if (kind === 'file') context.addDependency(path);
  else if (kind === 'folder') context.addContextDependency(path);
  else context.addMissingDependency(path);
}

/** Has a watcher start a build when one of these paths changes. */
export function watchAll(compilation: NativeCompilation, dependencies: Iterable<Dependency>): void {
  const watched = {
    file: compilation.fileDependencies,
    folder: compilation.contextDependencies,
    missing: compilation.missingDependencies,
  };
  for (const { path, kind } of dependencies) watched[kind].add(path);
}

/** Looks at each path once per build, since a family's modules tend to name the same. */
export class Dependencies {
  readonly #seen = new Map<unknown, Dependency>();

  constructor(private readonly context: string) {}

  at(given: unknown, plugin: string): Dependency {
    return ensure(this.#seen, given, () => dependencyOn(given, this.context, plugin));
  }

  /** To be called before each build. */
  forget(): void {
    this.#seen.clear();
  }
}

function kindOf(path: string): Dependency['kind'] {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return 'missing';
  }
}
