import { findCandidates } from '../edits/candidates';
import { inventEdits, type Edits } from '../edits/invent';
import { changeVariables } from '../edits/variables';
import type { BuildInputs } from '../session/inputs';
import type { Driver } from './driver';

/**
 * The kit's own edits for a project, going by what its first build has read. What a process reads
 * as it starts is changed only if `checksStart`.
 */
export async function editsFor(
  driver: Driver,
  inputs: BuildInputs,
  checksStart: boolean,
): Promise<Edits> {
  const { project } = driver;
  const { folder } = project.workspace;
  const edits = inventEdits(findCandidates(folder, project.sources(), inputs), project.original);
  if (!checksStart) return { ...edits, atStart: [] };
  const variables = await changeVariables(folder, inputs, async (changes) =>
    driver.rulesIn ? driver.rulesIn(changes) : '',
  );
  return { ...edits, atStart: [...edits.atStart, ...variables] };
}
