import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageOf } from '../../../core/helpers/package-of';
import { pathOf } from '../../../adapters/shared/own-files';
import type { ProjectFiles } from '../../testing/checks/project-files';
import { SCRIPT, STYLESHEET } from '../../testing/edits/reword';
import type { Access } from '../../testing/observe/access';
import { emptyInputs, type BuildInputs } from '../../testing/session/inputs';

/** The copy may have the output of the user's own builds there. */
const USUAL_OUTPUT = ['dist', 'build', 'out', 'public/build', 'coverage'];

function logOf({ workspace }: ProjectFiles): string {
  return join(workspace.home, 'reads.jsonl');
}

/** The variables that make each Node process of a command log what it reads. */
export function observing(
  project: ProjectFiles,
  { NODE_OPTIONS = '' }: NodeJS.ProcessEnv,
): NodeJS.ProcessEnv {
  return {
    NODE_OPTIONS: `${NODE_OPTIONS} --require ${JSON.stringify(pathOf('check-preload'))}`.trim(),
    PLOADIN_READS: logOf(project),
    PLOADIN_COPY: project.workspace.folder,
  };
}

/** From outside, any script or stylesheet may be a module, and no import is known. */
export function inputsOf(project: ProjectFiles): BuildInputs {
  const { folder } = project.workspace;
  const inputs = { ...emptyInputs(), hasDiskCache: true };
  const lines = existsSync(logOf(project)) ? readFileSync(logOf(project), 'utf8').split('\n') : [];
  for (const access of lines.filter(Boolean).map((it) => JSON.parse(it) as Access)) {
    // A framework lists the folders of its pages, and other pages link to those.
    if (access.kind !== 'folder' || access.isInLoader || !packageOf(access.reader))
      inputs.accesses.push(access);
  }
  const isOutput = (name: string): boolean => USUAL_OUTPUT.some((it) => name.startsWith(`${it}/`));
  for (const name of project.sources()) {
    if (!isOutput(name) && (SCRIPT.test(name) || STYLESHEET.test(name)))
      inputs.imports.set(join(folder, name), new Map());
  }
  inputs.outputFolders.push(...USUAL_OUTPUT.map((it) => join(folder, it)));
  return inputs;
}
