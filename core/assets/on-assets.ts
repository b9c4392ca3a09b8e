import type { NativeChunk, NativeCompilation, NativeCompiler } from '../bundler/native';
import { splitRequest } from '../bundler/request';
import { ANYTHING, checkArguments, object, optional, text } from '../helpers/validate';
import type { Signatures } from '../helpers/validate';
import { describe, failure, problem } from '../helpers/errors';
import { refuseUnknownKeys } from '../helpers/suggest';
import { compareText } from '../helpers/values';
import type { RecordReader } from '../coordinator/types';
import type { ModuleRecord } from '../records/types';
import { bundle, type BundlingPlugin } from './bundle';
import type { AssetChanges } from './changes';
import { diagnostic } from './diagnostics';
import { assetFiles } from './files';
import { AssetModules } from './links';
import { filesOfChunk, listModuleFiles, type ModuleNames } from './module-files';
import { STAGES, type AssetsCall } from './call';
import type { Assets, AssetStage, Chunk } from './types';

const POSITION = optional(object('{ file, line }'));
const SIGNATURES: Signatures<Assets<never>> = {
  recordsOf: [ANYTHING],
  allRecords: [],
  read: [ANYTHING],
  emit: [ANYTHING, ANYTHING, optional(object('{ info }'))],
  update: [ANYTHING, ANYTHING],
  bundle: [text('a request'), optional(object('{ filename: "sw.js" }'))],
  remove: [ANYTHING],
  addTag: [text('the name of a page'), object('{ tag: "link", attributes }')],
  url: [
    ANYTHING,
    optional({ accepts: (it) => typeof it === 'string', wanted: 'the name of a page' }),
  ],
  fileOf: [text("a module's path or a virtual id")],
  warn: [ANYTHING, POSITION],
  error: [ANYTHING, POSITION],
};

/** The instance whose callback it is. */
export interface AssetsPlugin extends BundlingPlugin, ModuleNames {
  readonly compiler: NativeCompiler;
  readonly changes: AssetChanges;
  usesRuleGenerator(type: string): boolean;
  /** The file that a virtual module is to the bundler. */
  fileOfId(id: string): string | undefined;
  recordsOfBuild(compilation: NativeCompilation): ModuleRecord<never>[];
  reader(ownRecords: () => ModuleRecord<never>[]): RecordReader<never>;
  recordsOfChunk(compilation: NativeCompilation, chunk: NativeChunk): ModuleRecord<never>[];
}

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
    const call = {
      plugin: name,
      compilation,
      usesRuleGenerator: plugin.usesRuleGenerator,
      sources: plugin.classes.sources,
      ...plugin.changes.of(compilation),
      stage: STAGES[stage],
    };
    compilation.hooks.processAssets.tapPromise({ name, stage: STAGES[stage] }, async () => {
      try {
        await callback(checkArguments(name, '', createAssets(plugin, call), SIGNATURES));
      } catch (thrown) {
        compilation.errors.push(failure(name, 'onAssets', thrown));
      }
      call.hashes.renewDependentHashes(call.stage);
    });
  });
}

/** Lists are worked out when they are read, since most callbacks need only one of them. */
function createAssets(plugin: AssetsPlugin, call: AssetsCall): Assets<never> {
  const { compilation } = call;
  let assetModules: AssetModules | undefined;
  let records: Assets<never>['records'] | undefined;
  let modules: Assets<never>['modules'] | undefined;
  return {
    get records() {
      return (records ??= plugin.recordsOfBuild(compilation));
    },
    get chunks() {
      return listChunks(plugin, compilation);
    },
    get modules() {
      return (modules ??= listModuleFiles(compilation, plugin));
    },
    get names() {
      return Object.keys(compilation.assets).sort();
    },
    compilation,
    ...plugin.reader(() => plugin.recordsOfBuild(compilation)),
    ...assetFiles(call),
    bundle: (...args) => bundle(plugin, compilation, ...args),
    fileOf(resource) {
      const virtual = plugin.fileOfId(resource);
      const path = virtual === undefined ? resource : virtual + splitRequest(resource).suffix;
      return (assetModules ??= new AssetModules(compilation)).fileOf(path);
    },
    warn: (...args) => void compilation.warnings.push(diagnostic(plugin, ...args)),
    error: (...args) => void compilation.errors.push(diagnostic(plugin, ...args)),
  };
}

function listChunks(plugin: AssetsPlugin, compilation: NativeCompilation): Chunk<never>[] {
  const chunks = Array.from(compilation.chunks, (chunk): Chunk<never> => {
    let records: Chunk<never>['records'] | undefined;
    return {
      name: chunk.name ?? undefined,
      files: filesOfChunk(compilation, chunk),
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
