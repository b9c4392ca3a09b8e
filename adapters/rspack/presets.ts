/**
 * A preset, such as that of `target: 'node'`, makes imports external in Rust, and JavaScript cannot
 * see its list. So rspack itself is asked, by a build of nothing but the imports in question.
 */
import { isAbsolute } from 'node:path';
import { promisify } from 'node:util';
import type { Bundler } from '../../core/bundler/types';
import { ensure, isAtLeast } from '../../core/helpers/values';
import { nativePlugins, type NativePlugin } from './native-plugins';
import type { RspackCompiler } from './types';

export interface Question {
  readonly request: string;
  readonly dependencyType: string;
}

interface Asking extends RspackCompiler {
  readonly hooks: RspackCompiler['hooks'] & {
    readonly shouldEmit: { tap(name: string, callback: () => boolean): void };
  };
  close(callback: (error?: Error | null) => void): void;
}

const NOT_EXTERNAL = 'PLOADIN_NOT_EXTERNAL';
const EXTERNAL_MODULE = /^external (\S+) ("(?:[^"\\]|\\.)*")/;

/** For each kind of import, the type and the code of a module that has one. */
const IMPORTERS: Record<string, (request: string) => [type: string, code: string]> = {
  esm: (request) => ['javascript', `import ${request}`],
  commonjs: (request) => ['cjs', `require(${request})`],
  url: (request) => ['javascript', `new URL(${request}, import.meta.url)`],
  'css-import': (request) => ['css', `@import ${request};`],
};

export function isPreset({ name }: NativePlugin): boolean {
  return /^(Node|Electron)TargetPlugin$|HttpExternalsRspackPlugin$/.test(name);
}

export class PresetAnswers {
  readonly #known = new Map<string, Promise<string | undefined>>();
  /** The imports that wait for the next build, by the presets that are asked. */
  readonly #batches = new Map<
    string,
    { entries: string[]; answers: Promise<(string | undefined)[]> }
  >();

  constructor(
    private readonly compiler: RspackCompiler,
    private readonly bundler: Bundler,
  ) {}

  /** The external that these presets make of an import, with its type in front. */
  externalOf(
    presets: readonly NativePlugin[],
    found: Question,
  ): Promise<string | undefined> | undefined {
    if (presets.length === 0 || isPath(found.request)) return undefined;
    const [type, code] = (IMPORTERS[found.dependencyType] ?? IMPORTERS.esm!)(
      JSON.stringify(found.request),
    );
    const entry = `data:text/${type};base64,${Buffer.from(code).toString('base64')}`;
    const asked = JSON.stringify(presets);
    return ensure(this.#known, asked + entry, async () => {
      const { entries, answers } = ensure(this.#batches, asked, () => {
        const entries: string[] = [];
        const answers = new Promise(setImmediate).then(() => {
          this.#batches.delete(asked);
          return this.#build(presets, entries);
        });
        return { entries, answers };
      });
      const index = entries.push(entry) - 1;
      return (await answers)[index];
    });
  }

  async #build(
    presets: readonly NativePlugin[],
    entries: string[],
  ): Promise<(string | undefined)[]> {
    const { context, options, webpack: rspack } = this.compiler;
    const { module } = (options as unknown as { output: { module?: boolean } }).output;
    const asking = (rspack as unknown as (config: object) => Asking)({
      context,
      mode: 'none',
      entry: { ...entries },
      output: { module, chunkFormat: module ? 'module' : 'commonjs' },
      externalsPresets: { web: false },
      experiments: isAtLeast(this.bundler.version, '2') ? {} : { css: true, outputModule: module },
      module: {
        rules: [
          { mimetype: 'text/css', type: 'css' },
          { mimetype: 'text/cjs', type: 'javascript/dynamic' },
        ],
      },
    });
    nativePlugins(asking, this.bundler).push(...presets);
    const rest = ({ request }: Question): string | undefined =>
      entries.includes(request) ? undefined : NOT_EXTERNAL;
    new rspack.ExternalsPlugin('var', [rest]).apply(asking);

    const answers: (string | undefined)[] = [];
    asking.hooks.finishMake.tap('ploadin', (made) => {
      for (const [name, { dependencies }] of made.entries) {
        const importer = made.moduleGraph.getModule([...dependencies][0]!)!;
        const [imported] = made.moduleGraph.getOutgoingConnections(importer);
        const [, type, request] = EXTERNAL_MODULE.exec(imported?.module?.identifier() ?? '') ?? [];
        if (request && !request.includes(NOT_EXTERNAL))
          answers[Number(name)] = `${type} ${JSON.parse(request)}`;
      }
    });
    // rspack 1.7 and 2.3 write the output in `compile` too.
    asking.hooks.shouldEmit.tap('ploadin', () => false);
    await promisify(asking.compile).call(asking);
    await promisify(asking.close).call(asking);
    return answers;
  }
}

/** No preset makes a path external, and most imports are paths. */
function isPath(request: string): boolean {
  return /^\.\.?[\\/]|^-?!/.test(request) || (isAbsolute(request) && !request.startsWith('//'));
}
