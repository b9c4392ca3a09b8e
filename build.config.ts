import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { defineBuildConfig } from 'unbuild';

const mainEntries = ['index', 'instance-manager'];
const tools = ['timing', 'extend', 'hooks', 'testing', 'compat'];
const published = [...mainEntries, ...tools];
const loadedByPath = [
  'loader',
  'pitch-loader',
  'virtual-loader',
  'side-loader',
  'failed-import',
  'worker-thread',
  'rspack-adapter',
  'webpack-adapter',
];
const programs = {
  cli: 'tools/check/index',
  'check-process': 'tools/check/compiler-process',
  'check-preload': 'tools/check/outside/preload',
  'check-offline': 'tools/check/network/preload',
  'testing-process': 'tools/testing/compiler-process',
};

/** ESM users get the CommonJS code, so that one process has one registry and one base class. */
function writeEsmFacade(folder: string, name: string): void {
  const exported: unknown = createRequire(import.meta.url)(join(folder, `${name}.cjs`));
  const exports =
    typeof exported === 'function'
      ? 'export default entry;'
      : `export const { ${Object.keys(exported as object).join(', ')} } = entry;`;
  writeFileSync(join(folder, `${name}.mjs`), `import entry from './${name}.cjs';\n${exports}\n`);
}

/** The declarations must compile where only one bundler is installed. */
function allowMissingPeers(file: string): void {
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^import \* /gm, '// @ts-ignore\n$&'));
}

/** Each file adds to the time to load. So `core` is one file, and what the adapters share is another. */
function chunkOf(id: string): string | undefined {
  const [, file = ''] =
    /.*\/((?:core|adapters|tools)\/.*)\.ts$/.exec(id.replaceAll('\\', '/')) ?? [];
  if (/^core\/(?!workers\/thread)|^adapters\/shared\/(platform|own-files|other-thread)/.test(file))
    return 'main';
  return /^adapters\/(shared\/|rspack\/(rust-plugins|child-cache|failed-imports))/.test(file)
    ? 'adapters'
    : undefined;
}

export default defineBuildConfig({
  entries: [
    ...[...mainEntries, ...loadedByPath].map((name) => ({
      input: `adapters/entries/${name}`,
      name,
    })),
    ...tools.map((name) => ({ input: `tools/${name}/index`, name })),
    ...Object.entries(programs).map(([name, input]) => ({ input, name })),
  ],
  declaration: process.env.WITHOUT_TYPES ? false : 'node16',
  rollup: {
    emitCJS: true,
    esbuild: { target: 'node20' },
    output: { manualChunks: chunkOf },
  },
  hooks: {
    'rollup:options'(_context, options) {
      const { onwarn } = options;
      // Loader files mix default and named exports by design.
      options.onwarn = (warning, warn) => {
        if (!loadedByPath.some((name) => warning.message.includes(`${name}.`)))
          onwarn?.(warning, warn);
      };
    },
    // Each folder of entries costs a TypeScript program of its own, so those with no types are left out.
    'rollup:dts:options'(_context, options) {
      const inputs = Object.entries(options.input as Record<string, string>);
      options.input = Object.fromEntries(inputs.filter(([name]) => published.includes(name)));
    },
    'build:done'({ options: { outDir }, warnings }) {
      // Dependencies load on first use, where unbuild cannot see them, and types may be left out.
      for (const warning of warnings) {
        if (/unused dependencies|missing package\.json files/.test(warning))
          warnings.delete(warning);
      }
      for (const file of readdirSync(outDir, { recursive: true, encoding: 'utf8' })) {
        if (file.endsWith('.mjs')) rmSync(join(outDir, file));
        else if (/^(extend|testing)\.d\./.test(file)) allowMissingPeers(join(outDir, file));
      }
      for (const name of published) writeEsmFacade(outDir, name);
    },
  },
});
