/** Calls the hooks that belong to no module. */
import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import type { Assets, Build, Compilation, Hook } from '../../adapters/entries/index';
import { bundleOf, chunksOf, editBundle, outputOptionsOf, type Bundle } from './bundle';
import { COMPAT, plainError } from './errors';
import type { Fields } from './hook';
import type { Host } from './container';
import { completeMap, unmovedMap } from './maps';
import { readAnswer } from './module-scope';

export function followBuilds(host: Host): void {
  const { build, scope } = host;
  let written: Bundle | undefined;
  let hasWatched = false;
  const inputOptions = (): Fields => ({ plugins: host.guests.map(({ plugin }) => plugin) });
  const outputOptions = (): Fields =>
    outputOptionsOf(build.compiler, build.env.platform === 'node');

  const { hooks } = build.compiler as unknown as {
    hooks: { thisCompilation: Hook<[Compilation]> };
  };
  hooks.thisCompilation.tap(COMPAT, (compilation) => scope.follow(compilation));

  build.onStart(async ({ changed, removed, isWatching }) => {
    hasWatched = isWatching;
    scope.enter('starting');
    for (const guest of host.guests) {
      guest.watched.clear();
      for (const name of guest.leftOut) scope.warn(neverCalled(guest.name, name));
    }
    try {
      for (const path of changed) await host.callAll('watchChange', path, { event: 'update' });
      for (const path of removed) await host.callAll('watchChange', path, { event: 'delete' });
      await host.callAll('options', inputOptions());
      await host.callAll('buildStart', inputOptions());
    } finally {
      scope.enter('building');
    }
  });

  build.onAssets(async (assets) => {
    const { compilation } = assets;
    try {
      const errors = host.tapsOf('buildEnd').length > 0 ? compilation.errors.slice(0, 1) : [];
      await host.callAll('buildEnd', ...errors);
      await host.callAll('renderStart', outputOptions(), inputOptions());
      await renderChunks(host, assets, outputOptions());
    } finally {
      scope.handRestTo(compilation);
    }
    scope.handFilesTo(assets);
  });

  build.onAssets(
    async (assets) => {
      for (const tap of host.tapsOf('generateBundle')) {
        await editBundle(assets, (it) =>
          host.call(tap, 'generateBundle', outputOptions(), it, true),
        );
        scope.handFilesTo(assets);
      }
      if (host.tapsOf('writeBundle').length > 0)
        written = bundleOf(assets, (name) => readWritten(build, name));
    },
    { stage: 'final' },
  );

  build.onEnd(async ({ stats }) => {
    scope.enter('written');
    try {
      if (written && !stats.hasErrors())
        await host.callAll('writeBundle', outputOptions(), written);
      await host.callAll('closeBundle');
    } finally {
      written = undefined;
      scope.handRestTo(stats.compilation);
      scope.follow(undefined);
    }
  });

  build.onClose(() => hasWatched && host.callAll('closeWatcher'));
}

function neverCalled(plugin: string, hook: string): Error {
  return plainError(
    `[${plugin}] ${COMPAT} never calls the hook ${hook}, so the output may differ from Rollup's. If that does no harm, add this warning to "ignoreWarnings".`,
  );
}

async function renderChunks(host: Host, assets: Assets, options: Fields): Promise<void> {
  const taps = host.tapsOf('renderChunk');
  const chunks = taps.length > 0 ? chunksOf(assets) : {};
  const render = async ([name, chunk]: [string, Fields]): Promise<void> => {
    for (const tap of taps) {
      const code = String(assets.read(name));
      if (!tap.hook.takesCode(code)) continue;
      const answer = readAnswer(
        await host.call(tap, 'renderChunk', code, chunk, options, { chunks }),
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
