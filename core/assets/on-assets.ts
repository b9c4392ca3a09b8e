import { describe, failure, problem } from '../helpers/errors';
import type { HostCompilation } from '../bundler/host';
import { cargoOfChunk } from '../records/chunks';
import { refuseUnknownKeys } from '../helpers/suggest';
import { compareText } from '../helpers/values';
import { assetFiles } from './files';
import type { Member } from '../applied-plugin';
import type { Assets, AssetStage, Chunk } from '../setup/types';

/** Stages of `processAssets`. 450 is after minimizers (400) and before source maps are cut (500). */
const STAGES: Record<AssetStage, number> = { add: -2000, optimize: 450, final: 5000 };

export function onAssets(
  member: Member,
  callback: (assets: Assets<never>) => unknown,
  options: { stage?: AssetStage } = {},
): void {
  const { name, hub } = member;
  const { stage = 'add' } = options;
  refuseUnknownKeys(name, 'onAssets option', options, ['stage']);
  if (!Object.hasOwn(STAGES, stage)) {
    throw problem(name, `There is no stage ${describe(stage)}. Use "add", "optimize" or "final".`);
  }
  hub.compiler.hooks.thisCompilation.tap(name, (compilation) => {
    compilation.hooks.processAssets.tapPromise({ name, stage: STAGES[stage] }, async () => {
      try {
        await callback(createAssets(member, compilation));
      } catch (thrown) {
        compilation.errors.push(failure(name, 'onAssets', thrown));
      }
    });
  });
}

/** Lists are worked out when they are read, since most callbacks need only one of them. */
function createAssets(member: Member, compilation: HostCompilation): Assets<never> {
  const { name, hub } = member;
  const diagnostic = (given: string | Error): Error =>
    problem(name, typeof given === 'string' ? given : (given?.message ?? describe(given)));
  let records: Assets<never>['records'] | undefined;
  return {
    get records() {
      return (records ??= member.recordsIn(hub.cargoOf(compilation)));
    },
    get chunks() {
      return listChunks(member, compilation);
    },
    get names() {
      return Object.keys(compilation.assets).sort();
    },
    compilation,
    ...assetFiles(name, compilation, hub.adapter.classes.sources),
    warn: (warning) => void compilation.warnings.push(diagnostic(warning)),
    error: (error) => void compilation.errors.push(diagnostic(error)),
  };
}

function listChunks({ hub, owner }: Member, compilation: HostCompilation): Chunk<never>[] {
  const chunks = Array.from(compilation.chunks, (chunk): Chunk<never> => {
    let records: Chunk<never>['records'] | undefined;
    return {
      name: chunk.name ?? undefined,
      files: [...chunk.files].sort(),
      get records() {
        return (records ??=
          hub.store?.lister.inOrder(cargoOfChunk(compilation, chunk, hub.carried), owner) ?? []);
      },
    };
  });
  return chunks.sort(
    (a, b) =>
      compareText(a.name ?? '\uffff', b.name ?? '\uffff') ||
      compareText(a.files.join(), b.files.join()),
  );
}
