/**
 * A barrel re-exports other modules, and is declared to have no side effects. rspack 1.7 and 2.3 build
 * one of those modules only once its export is imported, and then keep it for good. They let go of
 * it, and so of its records, when the barrel is built again.
 */
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { FIRST } from '../../core/bundler/hooks';
import type { NativeCompilation, NativeDependency, NativeModule } from '../../core/bundler/native';
import type { Bundler } from '../../core/bundler/types';
import { attempt } from '../../core/helpers/values';
import type { ModuleData } from '../../core/records/module-data';
import { privateMember } from '../shared/private-api';
import type { RspackCompiler } from './types';

interface Parts {
  readonly bundler: Bundler;
  /** Whether the first build may have modules of an earlier start. */
  isWarm(): boolean;
  collect(compilation: NativeCompilation): readonly ModuleData[];
  rebuild(compilation: NativeCompilation, modules: readonly NativeModule[]): Promise<void>;
}

export class Barrels {
  /** What each module imported when it was last seen built, by its identifier. */
  readonly #imports = new Map<string, ReadonlySet<string>>();
  #hasBuilt = false;

  constructor(
    private readonly compiler: RspackCompiler,
    private readonly parts: Parts,
  ) {
    compiler.hooks.finishMake.tapPromise({ name: 'ploadin', stage: FIRST - 2 }, async (made) => {
      if (made.compiler.isChild()) return;
      const isClean = !this.#hasBuilt && !parts.isWarm();
      this.#hasBuilt = true;
      if (isClean) return;
      const built = privateMember<ReadonlySet<NativeModule>>(parts.bundler, made, 'builtModules');
      if (built.size === made.modules.size) return this.#imports.clear();
      const losing = [...built].filter((it) => this.#mayHaveLostImport(made, it));
      if (losing.length > 0) await this.#rebuildBarrels(made);
    });
  }

  /** Builds modules again, and then the barrels whose exports they may have imported. */
  async rebuild(compilation: NativeCompilation, modules: readonly NativeModule[]): Promise<void> {
    const { moduleGraph } = compilation;
    const hadImports = modules.some((it) => [...moduleGraph.getOutgoingConnections(it)].length > 0);
    await this.parts.rebuild(compilation, modules);
    if (hadImports && !compilation.compiler.isChild()) await this.#rebuildBarrels(compilation);
  }

  #mayHaveLostImport({ moduleGraph }: NativeCompilation, module: NativeModule): boolean {
    const now = new Set(
      Array.from(moduleGraph.getOutgoingConnections(module), ({ dependency }) => {
        const { request, type, ids } = dependency as NativeDependency & { ids?: string[] };
        return `${request} ${type} ${ids?.[0]}`;
      }),
    );
    const before = this.#imports.get(module.identifier());
    this.#imports.set(module.identifier(), now);
    return !before || [...before].some((it) => !now.has(it));
  }

  async #rebuildBarrels(compilation: NativeCompilation): Promise<void> {
    const { context, options } = this.compiler;
    const groups = this.parts.collect(compilation).flatMap((data) => data.groups);
    if (groups.length === 0) return;
    // A barrel in a package does not lead to the project's own modules.
    const hasRecordsInPackages = groups.some(({ path }) => path.includes('node_modules'));
    const matters = (path = ''): boolean =>
      hasRecordsInPackages || !relative(context, path).includes('node_modules');
    // To look at every module takes long, and most projects declare nothing.
    const manifests = [...compilation.fileDependencies].filter((it) => it.endsWith('package.json'));
    if (
      !deniesSideEffects(options.module.rules) &&
      !manifests.filter(matters).some(namesSideEffects)
    )
      return;
    const barrels = [...compilation.modules].filter((it) => isBarrel(it) && matters(it.resource));
    if (barrels.length > 0) await this.parts.rebuild(compilation, barrels);
  }
}

function isBarrel(module: NativeModule): boolean {
  return (
    module.factoryMeta?.sideEffectFree === true &&
    module.dependencies.some(({ type }) => type === 'esm export import specifier')
  );
}

function deniesSideEffects(rules: unknown[] = []): boolean {
  return rules.some((rule) => {
    const { sideEffects, rules, oneOf } = Object(rule) as Record<string, never>;
    return sideEffects === false || deniesSideEffects(rules) || deniesSideEffects(oneOf);
  });
}

function namesSideEffects(manifest: string): boolean {
  return attempt(() => readFileSync(manifest, 'utf8').includes('"sideEffects"')) ?? false;
}
