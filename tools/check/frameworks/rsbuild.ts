import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Config } from '../../testing/bundlers/types';
import type { Plan } from '../../testing/session/plan';
import type { ListedPlugin } from '../../testing/session/plugins';
import type { Setup } from '../../testing/session/setup';
import { confine } from '../copy/confine';
import { confined, type Mirror } from '../copy/mirror';
import { optionIn } from '../find/build-script';
import type { OwnConfig } from '../types';
import { projectRequire } from './project-require';
import { startBuild, type RsbuildInstance } from './rsbuild-build';
import type { Framework } from './types';

interface RsbuildConfig extends Config {
  plugins?: unknown;
  environments?: Record<string, { plugins?: unknown }>;
}

interface Exports {
  loadConfig(options: object): Promise<{ content: RsbuildConfig }>;
  createRsbuild(options: object): Promise<RsbuildInstance>;
}

/** As `rsbuild build` of Rsbuild 2 has it. */
export const rsbuild: Framework = {
  package: '@rsbuild/core',
  program: 'rsbuild',
  bundler: 'rspack',
  configFiles: ['ts', 'js', 'mts', 'mjs', 'cts', 'cjs'].map((it) => `rsbuild.config.${it}`),
  // Rsbuild needs no configuration.
  packagedConfig: 'package.json',
  recognizes: (file, text) =>
    basename(file).startsWith('rsbuild') ||
    (!/webpack|rspack/.test(basename(file)) && /['"]@rsbuild\/core['"]/.test(text)),
  load,
};

async function load({ file, mode, args, mirror }: OwnConfig, plan: Plan): Promise<Setup> {
  const main = pathToFileURL(projectRequire().resolve(rsbuild.package)).href;
  const { loadConfig, createRsbuild } = (await import(main)) as Exports;
  const [cwd, envMode] = [process.cwd(), optionIn(args, '--env-mode').at(-1)];
  const environment = optionIn(args, '--environment').flatMap((it) => it.split(','));
  const plugins: ListedPlugin[] = [];

  const readConfig = async (): Promise<RsbuildConfig> => {
    const path = basename(file) === rsbuild.packagedConfig ? undefined : file;
    const { content } = await loadConfig({ cwd, path, envMode, command: 'build' });
    content.mode = mode ?? optionIn(args, '--mode', '-m').at(-1) ?? content.mode;
    confine(content, mirror);
    const holders = Object.entries(content.environments ?? {}).map(
      ([name, holder]) => [`environments.${name}.plugins`, holder] as const,
    );
    for (const [field, holder] of [['plugins', content] as const, ...holders]) {
      holder.plugins = (await flatten(holder.plugins)).filter((plugin, index) => {
        const { name } = Object(plugin) as { name?: string };
        const place = `${field}[${index}]`;
        if (plugin) plugins.push({ id: `Rsbuild ${place}`, name, place, isOfFramework: true });
        return !plan.without?.includes(`Rsbuild ${place}`);
      });
    }
    return content;
  };
  const instance = await createRsbuild({
    cwd,
    // The name that Rsbuild 1 knows too.
    rsbuildConfig: readConfig,
    loadEnv: !args.includes('--no-env') && { cwd, mode: envMode },
    ...(environment.length > 0 && { environment }),
  });
  confineOutput(instance, mirror);

  const { configs, createCompiler } = await startBuild(instance, plan.how !== 'run');
  for (const config of configs) confine(config, mirror);
  const isInternal = (name: string | undefined): boolean => name === 'RsbuildCorePlugin';
  return { config: configs, framework: { plugins, isInternal, createCompiler } };
}

/** Rsbuild empties the output folder by its own setting, and not by that of rspack. */
function confineOutput(instance: RsbuildInstance, mirror: Mirror): void {
  instance.modifyEnvironmentConfig({
    order: 'post',
    handler({ output }) {
      const distPath =
        typeof output.distPath === 'string' ? { root: output.distPath } : output.distPath;
      const path = resolve(instance.context.rootPath, distPath.root);
      if (confined(mirror, path) !== path)
        output.distPath = { ...distPath, root: confined(mirror, path) };
    },
  });
}

/** A list of plugins may hold lists and promises. */
async function flatten(given: unknown): Promise<unknown[]> {
  const value: unknown = await given;
  if (!Array.isArray(value)) return value === undefined ? [] : [value];
  return (await Promise.all(value.map(flatten))).flat();
}
