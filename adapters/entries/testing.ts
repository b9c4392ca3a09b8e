import '../platform';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as rspack from '@rspack/core';
import type * as webpack from 'webpack';
import { describe, problem } from '../../core/helpers/errors';
import { refuseUnknownKeys } from '../../core/helpers/suggest';
import { check } from '../../core/testing/checks/check';
import { openProject } from '../../core/testing/project';
import type * as kit from '../../core/testing/types';
import type { BuildResult, KitBundler, Problem, Project } from '../../core/testing/types';
import { KIT } from '../../core/testing/workspace/workspace';
import type { BundlerName } from '../../core/bundler/types';
import { rspackKit } from '../rspack/kit';
import { webpackKit } from '../webpack/kit';

export type { BuildResult, Problem, Project };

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
type BundlerExports = {
  readonly [Key in KeysOf<Installed> & string]: ValueOf<Installed, Key>;
} & Record<string, unknown>;

/** What `createProject` takes. */
export type ProjectOptions = kit.ProjectOptions<BundlerExports>;
/** What `checkPlugin` takes. */
export type CheckOptions = kit.CheckOptions<BundlerExports>;

export type { BundlerName };

const PACKAGES: Record<BundlerName, string> = { webpack: 'webpack', rspack: '@rspack/core' };

/** The bundlers that are installed. */
export async function bundlers(): Promise<BundlerName[]> {
  return (Object.keys(PACKAGES) as BundlerName[]).filter((name) => locate(PACKAGES[name]));
}

/**
 * Writes a project to a temporary folder, ready to be built. `{ package }` names a bundler that is
 * installed under an alias, such as an older version.
 */
export async function createProject(
  bundler: BundlerName | { package: string },
  options: ProjectOptions,
): Promise<Project> {
  refuseUnknownKeys(KIT, 'option', options, ['files', 'config', 'timeout', 'folder']);
  const name = typeof bundler === 'string' ? PACKAGES[bundler] : bundler?.package;
  if (typeof name !== 'string') {
    throw problem(KIT, `${describe(bundler)} is no bundler. Use one of "await bundlers()".`);
  }
  return openProject(await load(name), options as kit.ProjectOptions);
}

/** Builds a project cold, warm and in watch mode on each installed bundler, and compares. */
export async function checkPlugin(options: CheckOptions): Promise<{ problems: Problem[] }> {
  refuseUnknownKeys(KIT, 'option', options, ['files', 'config', 'timeout', 'edits']);
  const installed = await bundlers();
  if (installed.length === 0) {
    throw problem(KIT, 'No bundler is installed. Run "npm install -D webpack @rspack/core".');
  }
  const loaded = await Promise.all(installed.map((name) => load(PACKAGES[name])));
  return { problems: await check(loaded, options as kit.CheckOptions) };
}

async function load(name: string): Promise<KitBundler> {
  const path = locate(name);
  if (!path) throw problem(KIT, `"${name}" is not installed. Run "npm install -D ${name}".`);
  const { default: main, rspack: named } = await import(pathToFileURL(path).href);
  const exports = named ?? main.rspack ?? main;
  return exports.rspackVersion ? rspackKit(exports) : webpackKit(exports);
}

/** Looks in the author's project first, then beside this package. */
function locate(name: string): string | undefined {
  for (const from of [join(process.cwd(), 'index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve(name);
    } catch {
      continue;
    }
  }
  return undefined;
}
