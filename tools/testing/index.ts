import type * as rspack from '@rspack/core';
import type * as webpack from 'webpack';
import type { BundlerName } from '../../core/bundler/types';
import { describe, problem } from '../../core/helpers/errors';
import { checkOptions } from '../../core/helpers/validate';
import type { InstalledBundler } from './bundlers/types';
import { check } from './checks/check';
import { CHECK_OPTIONS, KIT, moduleOf, PROJECT_OPTIONS } from './options';
import { openProject } from './project';
import type * as kit from './types';
import type { BuildResult, CheckResult, Project } from './types';
import { findBundler, PACKAGES } from './bundlers/find';

export type { BuildResult, CheckResult, Project };
export type { BundlerChoice, Check, ConfigFactory, Edit, Files, Note, Problem } from './types';

/** Nothing for a bundler that is not installed, whose types are then `any`. */
type IfInstalled<Exports> = [unknown] extends [Exports] ? never : Exports;
type Installed = IfInstalled<typeof webpack> | IfInstalled<typeof rspack>;
type KeysOf<Each> = Each extends unknown ? keyof Each : never;
type ValueOf<Each, Key> = Each extends unknown
  ? Key extends keyof Each
    ? Each[Key]
    : undefined
  : never;

/** What the installed bundlers export. What only one of them has may be `undefined`. */
export type BundlerExports = {
  readonly [Key in KeysOf<Installed> & string]: ValueOf<Installed, Key>;
} & Record<string, unknown>;

/** What `createProject` takes. */
export type ProjectOptions = kit.ProjectOptions<BundlerExports>;
/** What `checkPlugin` takes. */
export type CheckOptions = kit.CheckOptions<BundlerExports>;

export type { BundlerName };

/** The bundlers that are installed. */
export async function bundlers(): Promise<BundlerName[]> {
  return namesFoundBy(undefined);
}

/**
 * Writes a project to a temporary folder, so that a test can build, edit and restart it. `{ package
 * }` names a bundler that is installed under an alias, such as an older version.
 *
 * @example
 * const project = await createProject('rspack', { files: { 'src/index.js': '' }, config: () => ({}) });
 * const { assets } = await project.build();
 * await project.close();
 */
export async function createProject(
  bundler: BundlerName | { package: string },
  options: ProjectOptions,
): Promise<Project> {
  checkOptions(KIT, 'option', options, PROJECT_OPTIONS);
  return openProject(installed(bundler, options), options as kit.ProjectOptions);
}

/**
 * Builds a small project cold, warm and in watch mode on each bundler, and compares the results.
 * `problems` is empty if the plugin is sound.
 *
 * @example
 * const { problems } = await checkPlugin({
 *   files: { 'src/index.js': '// TODO: write the app' },
 *   config: new URL('./plugin.config.mjs', import.meta.url),
 * });
 */
export async function checkPlugin(options: CheckOptions): Promise<CheckResult> {
  checkOptions(KIT, 'option', options, CHECK_OPTIONS);
  const chosen = options.bundlers ?? namesFoundBy(moduleOf(options.config));
  if (chosen.length === 0) {
    const none = 'No bundler is installed. Run "npm install -D webpack @rspack/core".';
    throw problem(KIT, options.bundlers ? '"bundlers" is empty. Name one, or leave it out.' : none);
  }
  const found = chosen.map((it) => installed(it, options));
  return check(found, options as kit.CheckOptions);
}

function installed(bundler: kit.BundlerChoice, { config }: { config: unknown }): InstalledBundler {
  const name = typeof bundler === 'string' ? PACKAGES[bundler] : bundler?.package;
  if (typeof name !== 'string') {
    throw problem(
      KIT,
      `${describe(bundler)} is not a bundler. Use "webpack", "rspack" or { package: "alias" }.`,
    );
  }
  const found = findBundler(name, moduleOf(config));
  if (found) return found;
  throw problem(KIT, `"${name}" is not installed. Run "npm install -D ${name}".`);
}

function namesFoundBy(module: string | undefined): BundlerName[] {
  const names = Object.keys(PACKAGES) as BundlerName[];
  return names.filter((name) => findBundler(PACKAGES[name], module));
}
