import { readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { problem } from '../../../core/helpers/errors';
import { findBundler, PACKAGES } from '../../testing/bundlers/find';
import type { Arguments } from '../arguments';
import { FRAMEWORKS } from '../frameworks/all';
import { projectRequire } from '../frameworks/project-require';
import type { Framework } from '../frameworks/types';
import { SEALED_FRAMEWORKS, type SealedFramework } from '../outside/sealed-frameworks';
import { COMMAND } from '../types';
import { findBuildCall, readManifest } from './build-script';
import type { Manifest, ScriptCall } from './build-script';
import { BUNDLER_OF, forBundlerFile, forBundlers, usualFiles } from './bundler-targets';
import { fileNamedIn, isFile, namedIn, noConfiguration, notInstalled, type Target } from './target';

/** What to check in the working directory. */
export function findTargets(args: Arguments): Target[] {
  const manifest = readManifest();
  const tools = [...FRAMEWORKS, ...SEALED_FRAMEWORKS];
  const call = findBuildCall(manifest, [
    ...Object.keys(BUNDLER_OF),
    ...tools.map((it) => it.program),
  ]);
  if (args.config !== undefined) return forGivenFile(args.config, args, manifest, call);

  const usual = usualFiles();
  const isUsed = (tool: Framework | SealedFramework): boolean =>
    call ? call.program === tool.program : usual.length === 0 && dependsOn(manifest, tool.package);
  const framework =
    FRAMEWORKS.find(isUsed) ??
    FRAMEWORKS.find((it) => !call && usual[0] && isConfigOf(it, usual[0]));
  if (framework && framework.bundler === (args.bundler ?? framework.bundler))
    return [forFramework(framework, undefined, args, call)];
  if (usual.length === 0 && !namedIn(call)) {
    const sealed = SEALED_FRAMEWORKS.find(isUsed);
    if (sealed) throw onlyFromOutside(sealed, manifest);
    const byFile = FRAMEWORKS.find((it) => it.configFiles.some(isFile));
    if (byFile && !args.bundler) return [forFramework(byFile, undefined, args, call)];
  }
  return forBundlers(args, call);
}

function forGivenFile(
  file: string,
  args: Arguments,
  manifest: Manifest,
  call?: ScriptCall,
): Target[] {
  if (!isFile(file))
    throw problem(COMMAND, `The configuration ${resolve(file)} is not a file. Correct --config.`);
  const sealed = SEALED_FRAMEWORKS.find((it) => basename(file).startsWith(`${it.program}.config.`));
  if (sealed) throw onlyFromOutside(sealed, manifest);
  const framework = FRAMEWORKS.find((it) => isConfigOf(it, file));
  if (framework && framework.bundler === (args.bundler ?? framework.bundler))
    return [
      forFramework(framework, framework.configFiles.length > 0 ? file : undefined, args, call),
    ];
  return forBundlerFile(file, args);
}

function forFramework(
  framework: Framework,
  given: string | undefined,
  { env, mode }: Arguments,
  anyCall: ScriptCall | undefined,
): Target {
  const call = anyCall?.program === framework.program ? anyCall : undefined;
  const manifest = manifestOf(framework);
  const packaged = framework.packagedConfig && join(dirname(manifest), framework.packagedConfig);
  const file = given ?? fileNamedIn(call) ?? framework.configFiles.find(isFile) ?? packaged;
  if (!file) throw noConfiguration();
  // A framework may bring a version of its own.
  const bundler = findBundler(PACKAGES[framework.bundler], manifest);
  if (!bundler) throw notInstalled(framework.bundler, PACKAGES[framework.bundler]);
  return { env, mode, bundler, file: realpathSync(file), framework, call };
}

function manifestOf(framework: Framework): string {
  try {
    return projectRequire().resolve(`${framework.package}/package.json`);
  } catch {
    throw notInstalled(framework.package, framework.package);
  }
}

function isConfigOf(framework: Framework, file: string): boolean {
  return framework.recognizes(resolve(file), readFileSync(file, 'utf8'));
}

function dependsOn({ dependencies, devDependencies }: Manifest, name: string): boolean {
  return name in { ...dependencies, ...devDependencies };
}

function onlyFromOutside({ name, program }: SealedFramework, { scripts }: Manifest): Error {
  const command = scripts?.build ? 'npm run build' : `${program} build`;
  const cause = `${name} makes its configuration itself, so its build is checked from outside.`;
  return problem(COMMAND, `${cause} Run:\n\n  npx ploadin check -- ${command}`);
}
