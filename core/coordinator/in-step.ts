/** Keeps the rounds of compilers that read each other in step. */
import { reachable } from '../helpers/values';
import type { Progress } from './progress';
import { waitFor } from './waiting';

/**
 * Whether the last round has changed no records: neither the reader's, nor those of any compiler that
 * it reads, directly or not. The next round would then change none either.
 */
export async function isSettled(reader: Progress): Promise<boolean> {
  const { step } = reader;
  if (reader.at(step)!.hasChanged) return false;
  const plugin = reader.reads[0]?.plugin;
  if (plugin === undefined) return true;

  const sources = (): Progress[] =>
    [...reachable([reader], (it) => it.at(step)?.sources ?? [])].filter((it) => it !== reader);
  const isQuiet = (): boolean => !sources().some((it) => it.at(step)?.hasChanged);
  await waitFor(reader, plugin, () => sources().filter((it) => it.isRunning && !it.at(step)));
  if (!isQuiet()) return false;
  reader.reads.push({ plugin, sources, isCurrent: isQuiet });
  return true;
}
