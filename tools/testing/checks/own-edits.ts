import { findCandidates } from '../edits/candidates';
import { inventEdits, type Edits } from '../edits/invent';
import { changeVariables } from '../edits/variables';
import type { BuildInputs } from '../session/inputs';
import type { Player } from './driver';

/**
 * The kit's own edits for a project, going by what its first build has read. What a process reads
 * as it starts is changed only if `checksStart`.
 */
export async function editsFor(
  player: Player,
  inputs: BuildInputs,
  checksStart: boolean,
): Promise<Edits> {
  const { stage } = player;
  const { folder } = stage.workspace;
  const edits = inventEdits(findCandidates(folder, stage.sources(), inputs), stage.original);
  if (!checksStart) return { ...edits, atStart: [] };
  const variables = await changeVariables(folder, inputs, async (changes) =>
    player.rulesIn ? player.rulesIn(changes) : '',
  );
  return { ...edits, atStart: [...edits.atStart, ...variables] };
}
