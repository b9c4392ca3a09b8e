/** Turns an external of `resolveId` into one of the bundler. */
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import type { Build, Resolution } from '../../../adapters/entries/index';
import { hookFailure, plainError, show, unsupported } from '../errors';
import { inputOf } from '../output/options';
import { asRequest } from '../output/render';
import { withSlashes } from '../plugins/filters';
import type { Resolved } from './resolve-chain';

/** These types write the id into the code as it is. */
const AS_CODE = ['var', 'const', 'let', 'assign'];
const VARIABLE = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u;

export class Externals {
  /** Those that are imported by a path from the output folder. */
  readonly relative = new Set<string>();

  constructor(private readonly build: Build) {}

  async resolutionOf({
    id,
    external,
    resolvedBy,
    moduleSideEffects,
  }: Resolved): Promise<Resolution> {
    const { build } = this;
    const refuse = (error: Error): Error => hookFailure(resolvedBy, 'resolveId', error);
    if (moduleSideEffects === false && !isBuiltin(id))
      throw refuse(unsupported('"moduleSideEffects: false" for an external'));
    let request = id;
    if (external === true && isAbsolute(id)) {
      request = asRequest(withSlashes(relative(await this.#folderOfEntries(), id)));
      this.relative.add(request);
      build.resolveAtNextStart();
    }
    const { externalsType = 'var' } = build.compiler.options as { externalsType?: string };
    // The default reads a global variable, where Rollup's output would import.
    const type =
      externalsType === 'var' && build.env.platform === 'node' ? 'commonjs' : externalsType;
    if (!AS_CODE.includes(type) || VARIABLE.test(request))
      return { external: `${type} ${request}` };
    const cause = `It made ${show(request)} external, but this script can read only a global variable.`;
    throw refuse(
      plainError(`${cause} Name that variable in "externals", or turn on "output.module".`),
    );
  }

  /** For Rollup, the output folder stands for the folder that holds all entries. */
  async #folderOfEntries(): Promise<string> {
    const { context } = this.build.compiler;
    const requests = Object.values(await inputOf(this.build));
    const folders = requests.map((it) =>
      it.startsWith('.') || isAbsolute(it) ? dirname(resolve(context, it)) : context,
    );
    let common = folders[0] ?? context;
    while (folders.some((it) => relative(common, it).startsWith('..'))) common = dirname(common);
    return common;
  }
}
