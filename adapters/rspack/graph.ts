import type { NativeCompilation, NativeModule } from '../../core/bundler/native';

/** Beyond this many, listing all modules is cheaper than following imports. */
const NEAR = 200;

/**
 * A compilation's modules. Each costs a trip into Rust, and the one that is looked for, a virtual
 * module, is mostly near an entry.
 */
export function* nearestFirst(compilation: NativeCompilation): Generator<NativeModule> {
  const { moduleGraph } = compilation;
  const near = new Set<NativeModule>();
  function* visit(modules: Iterable<NativeModule | null>): Generator<NativeModule> {
    for (const module of modules) {
      if (module && near.size < near.add(module).size) yield module;
    }
  }

  for (const [, { dependencies }] of compilation.entries) {
    yield* visit(Array.from(dependencies, (entry) => moduleGraph.getModule(entry)));
  }
  for (const importer of near) {
    if (near.size >= NEAR) break;
    yield* visit(Array.from(moduleGraph.getOutgoingConnections(importer), (it) => it.module));
  }
  for (const module of compilation.modules) if (!near.has(module)) yield module;
}
