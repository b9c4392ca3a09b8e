/** `assets.bundle`: a child compiler whose files, messages and dependencies go to its parent. */
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { insideOutput } from '../bundler/asset-names';
import { checkDefinitions } from '../bundler/definitions';
import type {
  NativeClasses,
  NativeCompilation,
  NativeCompiler,
  NativePlugin,
} from '../bundler/native';
import { splitRequest } from '../bundler/request';
import { failure, problem, withModule } from '../helpers/errors';
import { ANYTHING, checkOptions, expecting } from '../helpers/validate';
import { isPlainObject, withoutUndefined } from '../helpers/values';
import type { BundleOptions } from './types';

export interface BundlingPlugin {
  readonly name: string;
  readonly classes: NativeClasses;
  prepareBundle(child: NativeCompiler, script: BundledScript): void;
}

export interface BundledScript {
  /** The name of the script's entry. */
  readonly name: string;
  readonly request: string;
  readonly filename: string;
  /** The DefinePlugin whose values win over all others. */
  readonly define: NativePlugin | undefined;
}

export async function bundle(
  plugin: BundlingPlugin,
  parent: NativeCompilation,
  request: string,
  options: BundleOptions = {},
): Promise<string> {
  const { classes } = plugin;
  const stem = basename(splitRequest(request).path).replace(/^virtual:|\.\w+$/g, '');
  const { filename, define } = readOptions(plugin.name, {
    filename: `${stem}.js`,
    ...withoutUndefined(options),
  });
  const child = parent.createChildCompiler(`${plugin.name} ${filename}`, {}, []);
  plugin.prepareBundle(child, {
    name: stem,
    request,
    filename,
    define: define && new classes.DefinePlugin(define),
  });

  const built = await promisify(child.compile).call(child);

  for (const kind of ['fileDependencies', 'contextDependencies', 'missingDependencies'] as const) {
    for (const path of built[kind]) parent[kind].add(path);
  }
  const what = `bundle(${JSON.stringify(request)})`;
  for (const error of built.errors)
    parent.errors.push(failure(plugin.name, what, withModule(error)));
  const isOverruled = ({ message }: Error): boolean =>
    /conflicting values/i.test(message) &&
    Object.keys(define ?? {}).some((it) => message.includes(`'${it}`));
  for (const warning of [...built.warnings].filter((it) => !isOverruled(it)))
    parent.warnings.push(problem(plugin.name, `${what} has a warning: ${withModule(warning)}`));
  handOverAssets(plugin.name, built, parent);
  const [script] = (built.entrypoints.get(stem)?.chunks ?? []).flatMap(({ files }) =>
    [...files].filter((it) => !/\.css(\?|$)/.test(it)),
  );
  if (script !== undefined) return script;
  throw problem(plugin.name, `${what} made no script. Check that the request leads to one.`);
}

function readOptions(plugin: string, options: BundleOptions): BundleOptions & { filename: string } {
  const expected = { filename: ANYTHING, define: expecting('an object', isPlainObject) };
  checkOptions(plugin, 'bundle option', options, expected);
  const { filename, define } = options;
  if (define) checkDefinitions(plugin, 'bundle()', define);
  return { filename: insideOutput(plugin, filename, 'bundle()'), define };
}

function handOverAssets(plugin: string, child: NativeCompilation, parent: NativeCompilation): void {
  for (const { name, source, info } of child.getAssets()) {
    const rival = parent.getAsset(name);
    if (!rival) parent.emitAsset(name, source, info);
    else if (!rival.source.buffer().equals(source.buffer())) {
      throw problem(
        plugin,
        `The name "${name}" is taken by another asset. Give bundle() another "filename".`,
      );
    }
  }
}
