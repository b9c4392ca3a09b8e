import { resolve } from 'node:path';
import type { BundlerName } from '../../../core/bundler/types';
import type { InstalledBundler } from '../bundlers/types';
import { limitsOf, readIgnore, readSkip } from '../options';
import { prepare } from '../project';
import type { CheckOptions, CheckResult } from '../types';
import { Checker } from './checker';
import { CompilerDriver } from './compiler-driver';
import { resultOf } from './problems';
import { ProjectFiles } from './project-files';

/** Checks a plugin in a project of the given files. */
export async function check(
  bundlers: InstalledBundler[],
  options: CheckOptions,
): Promise<CheckResult> {
  const limits = limitsOf(options.timeout);
  const { edits } = options;
  const request = {
    edits,
    skip: readSkip(options.skip),
    ignores: readIgnore(options.ignore),
    assumesDiskCache: true,
    tell() {},
  };
  const { workspace, config } = prepare(options);
  let checkers: Checker[] = [];
  try {
    for (const edit of edits ?? []) workspace.refuseMistakes(edit);
    const originals = new Map(
      Object.entries(options.files).map(([name, content]) => [
        resolve(workspace.folder, name),
        content,
      ]),
    );
    const project = new ProjectFiles(workspace, (path) => {
      const content = originals.get(path) ?? null;
      return content === null ? null : Buffer.from(content);
    });
    checkers = bundlers.map(
      (it) => new Checker(new CompilerDriver(it, project, config, limits), request),
    );
    for (const checker of checkers) await checker.run().then(() => checker.explainFailure());
    const [first, ...others] = checkers;
    for (const other of request.skip.has('bundlers-agree') ? [] : others)
      await other.compareWith(first!);
    const { problems, notes } = resultOf<BundlerName>(checkers);
    return { problems, ...(notes.length > 0 && { notes }) };
  } finally {
    for (const { driver } of checkers) await driver.close();
    workspace.remove();
  }
}
