/**
 * The version of derived code with `cache: true` starts with a hash of what it was made of. So its
 * stamp tells, in any process, whether the callback has to run again.
 */
import { digest } from '../helpers/digest';
import type { ModuleData } from '../records/module-data';

export function prefixFor(inputs: unknown): string {
  return `${digest(JSON.stringify(inputs))}~`;
}

/** The version of the code that these modules hold, if all of it was made of the same inputs. */
export function versionMadeOf(
  prefix: string,
  stampName: string,
  data: readonly ModuleData[],
): string | undefined {
  const versions = new Set<string>();
  for (const { stamps } of data)
    for (const [name, value] of stamps) if (name === stampName) versions.add(value.split('-')[0]!);
  const [version] = versions;
  return versions.size === 1 && version!.startsWith(prefix) ? version : undefined;
}
