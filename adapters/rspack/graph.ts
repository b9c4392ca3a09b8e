import type { HostCompilation, HostModule } from '../../core/bundler/native';

/** Beyond this many, listing all modules is cheaper than following imports. */
const NEAR = 200;

/**
 * A compilation's modules. Each costs a trip into Rust, and the one that is looked for, a virtual
 * module, is mostly near an entry.
 */
export function* nearestFirst(compilation: HostCompilation): Generator<HostModule> {
  const { moduleGraph } = compilation;
  const near = new Set<HostModule>();
  function* visit(modules: Iterable<HostModule | null>): Generator<HostModule> {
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
