/** Calls the hooks that belong to no module. */
import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import type { Assets, Build, Compilation, Hook } from '../../adapters/entries/index';
import { bundleOf, chunksOf, editBundle, outputOptionsOf, type Bundle } from './output/bundle';
import { COMPAT, plainError } from './errors';
import type { Fields } from './plugins/hook';
import type { PluginContainer } from './plugins/container';
import { completeMap, unmovedMap } from './modules/maps';
import { readAnswer } from './modules/module-scope';

export function followBuilds(container: PluginContainer): void {
  const { build, scope } = container;
  let written: Bundle | undefined;
  let hasWatched = false;
  const inputOptions = (): Fields => ({ plugins: container.plugins.map(({ plugin }) => plugin) });
  const outputOptions = (): Fields =>
    outputOptionsOf(build.compiler, build.env.platform === 'node');

  const { hooks } = build.compiler as unknown as {
    hooks: { thisCompilation: Hook<[Compilation]> };
  };
  hooks.thisCompilation.tap(COMPAT, (compilation) => scope.follow(compilation));

  build.onStart(async ({ changed, removed, isWatching }) => {
    hasWatched = isWatching;
    scope.enter('starting');
    for (const wrapped of container.plugins) {
      wrapped.watched.clear();
      for (const name of wrapped.leftOut) scope.warn(neverCalled(wrapped.name, name));
    }
    try {
      for (const path of changed) await container.callAll('watchChange', path, { event: 'update' });
      for (const path of removed) await container.callAll('watchChange', path, { event: 'delete' });
      await container.callAll('options', inputOptions());
      await container.callAll('buildStart', inputOptions());
    } finally {
      scope.enter('building');
    }
  });

  build.onAssets(async (assets) => {
    const { compilation } = assets;
    try {
      const errors = container.tapsOf('buildEnd').length > 0 ? compilation.errors.slice(0, 1) : [];
      await container.callAll('buildEnd', ...errors);
      await container.callAll('renderStart', outputOptions(), inputOptions());
      await renderChunks(container, assets, outputOptions());
    } finally {
      scope.handRestTo(compilation);
    }
    scope.handFilesTo(assets);
  });

  build.onAssets(
    async (assets) => {
      for (const tap of container.tapsOf('generateBundle')) {
        await editBundle(assets, (it) =>
          container.call(tap, 'generateBundle', outputOptions(), it, true),
        );
        scope.handFilesTo(assets);
      }
      if (container.tapsOf('writeBundle').length > 0)
        written = bundleOf(assets, (name) => readWritten(build, name));
    },
    { stage: 'final' },
  );

  build.onEnd(async ({ stats }) => {
    scope.enter('written');
    try {
      if (written && !stats.hasErrors())
        await container.callAll('writeBundle', outputOptions(), written);
      await container.callAll('closeBundle');
    } finally {
      written = undefined;
      scope.handRestTo(stats.compilation);
      scope.follow(undefined);
    }
  });

  build.onClose(() => hasWatched && container.callAll('closeWatcher'));
}

function neverCalled(plugin: string, hook: string): Error {
  return plainError(
    `[${plugin}] ${COMPAT} never calls the hook ${hook}, so the output may differ from Rollup's. If that does no harm, add this warning to "ignoreWarnings".`,
  );
}

async function renderChunks(
  container: PluginContainer,
  assets: Assets,
  options: Fields,
): Promise<void> {
  const taps = container.tapsOf('renderChunk');
  const chunks = taps.length > 0 ? chunksOf(assets) : {};
  const render = async ([name, chunk]: [string, Fields]): Promise<void> => {
    for (const tap of taps) {
      const code = String(assets.read(name));
      if (!tap.hook.takesCode(code)) continue;
      const answer = readAnswer(
        await container.call(tap, 'renderChunk', code, chunk, options, { chunks }),
      );
      if (!answer) continue;
      // For text that was only put around the code, update() finds the map by itself.
      const isUnmoved = answer.map === null && options.sourcemap && !answer.code.includes(code);
      const map = isUnmoved ? unmovedMap(answer.code) : completeMap(answer.map);
      assets.update(name, { code: answer.code, map: map && { ...map, sources: [name] } });
    }
  };
  await Promise.all(Object.entries(chunks).map(render));
}

/** webpack forgets an asset's content once it has written it. */
function readWritten({ compiler }: Build, name: string): string | Buffer {
  type Files = { outputFileSystem: { readFileSync(path: string): Buffer } };
  const path = join(compiler.outputPath, name.replace(/\?.*/s, ''));
  const bytes = (compiler as unknown as Files).outputFileSystem.readFileSync(path);
  return isUtf8(bytes) ? bytes.toString() : bytes;
}
