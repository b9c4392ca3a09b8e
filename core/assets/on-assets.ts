import type { HostChunk, HostClasses, HostCompilation, HostCompiler } from '../bundler/host';
import { splitRequest } from '../bundler/request';
import { describe, failure, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import { compareText, ensure } from '../helpers/values';
import type { ModuleRecord } from '../records/types';
import { diagnostic } from './diagnostics';
import { assetFiles } from './files';
import { EmittedHashes } from './hashes';
import { AssetModules } from './links';
import type { Assets, AssetStage, Chunk } from './types';
import type { Turn } from './update';

/** The instance whose callback it is. */
export interface AssetsPlugin {
  readonly name: string;
  readonly compiler: HostCompiler;
  readonly classes: HostClasses;
  /** The file that a virtual module is to the bundler. */
  fileOfId(id: string): string | undefined;
  recordsOfBuild(compilation: HostCompilation): ModuleRecord<never>[];
  recordsOfChunk(compilation: HostCompilation, chunk: HostChunk): ModuleRecord<never>[];
}

/** Stages of `processAssets`. 450 is after minimizers (400) and before source maps are cut (500).
 * 1000 is after pages (700), and before hashes (2500) and compression (3000). */
const STAGES: Record<AssetStage, number> = { add: -2000, optimize: 450, html: 1000, final: 5000 };

const emittedHashes = new WeakMap<HostCompilation, EmittedHashes>();

export function onAssets(
  plugin: AssetsPlugin,
  callback: (assets: Assets<never>) => unknown,
  options: { stage?: AssetStage } = {},
): void {
  const { name } = plugin;
  const { stage = 'add' } = options;
  refuseUnknownKeys(name, 'onAssets option', options, ['stage']);
  if (!Object.hasOwn(STAGES, stage)) {
    throw problem(
      name,
      `There is no stage ${describe(stage)}. Use "add", "optimize", "html" or "final".`,
    );
  }
  plugin.compiler.hooks.thisCompilation.tap(name, (compilation) => {
    const hashes = ensure(emittedHashes, compilation, () => new EmittedHashes(compilation));
    const turn = {
      plugin: name,
      compilation,
      sources: plugin.classes.sources,
      hashes,
      stage: STAGES[stage],
    };
    compilation.hooks.processAssets.tapPromise({ name, stage: STAGES[stage] }, async () => {
      try {
        await callback(createAssets(plugin, turn));
      } catch (thrown) {
        compilation.errors.push(failure(name, 'onAssets', thrown));
      }
      hashes.tellOfThoseThatWillChange(turn.stage);
    });
  });
}

/** Lists are worked out when they are read, since most callbacks need only one of them. */
function createAssets(plugin: AssetsPlugin, turn: Turn): Assets<never> {
  const { compilation } = turn;
  let assetModules: AssetModules | undefined;
  let records: Assets<never>['records'] | undefined;
  return {
    get records() {
      return (records ??= plugin.recordsOfBuild(compilation));
    },
    get chunks() {
      return listChunks(plugin, compilation);
    },
    get names() {
      return Object.keys(compilation.assets).sort();
    },
    compilation,
    ...assetFiles(turn),
    fileOf(resource) {
      const virtual = plugin.fileOfId(resource);
      const path = virtual === undefined ? resource : virtual + splitRequest(resource).suffix;
      return (assetModules ??= new AssetModules(compilation)).fileOf(path);
    },
    warn: (...args) => void compilation.warnings.push(diagnostic(plugin, ...args)),
    error: (...args) => void compilation.errors.push(diagnostic(plugin, ...args)),
  };
}

function listChunks(plugin: AssetsPlugin, compilation: HostCompilation): Chunk<never>[] {
  const chunks = Array.from(compilation.chunks, (chunk): Chunk<never> => {
    let records: Chunk<never>['records'] | undefined;
    return {
      name: chunk.name ?? undefined,
      files: [...chunk.files].sort(),
      isEntry: chunk.canBeInitial(),
      get records() {
        return (records ??= plugin.recordsOfChunk(compilation, chunk));
      },
    };
  });
  return chunks.sort(
    (a, b) =>
      compareText(a.name ?? '\uffff', b.name ?? '\uffff') ||
      compareText(a.files.join(), b.files.join()),
  );
}
