import { isUtf8 } from 'node:buffer';
import { escapeRegExp } from '../../../core/helpers/values';
import type { WrittenFiles } from '../../testing/checks/written';
import type { OutputFile } from '../../testing/session/outcome';
import { SEALED_FRAMEWORKS } from './sealed-frameworks';

/** A shorter value could be anything. */
const SHORTEST = 8;

/** What a command has written, without what differs in each build by design. */
export function readOutput(written: WrittenFiles): Map<string, OutputFile> {
  const files = written.read((name) => !SEALED_FRAMEWORKS.some((it) => it.scratch.test(name)));
  const random = SEALED_FRAMEWORKS.flatMap((it) => it.randomValues?.(files) ?? []).filter(
    (it) => it.length >= SHORTEST,
  );
  if (random.length === 0) return files;
  // In an HTML comment, a hyphen is written as an underscore.
  const pattern = new RegExp(
    random.map((it) => escapeRegExp(it).replaceAll('-', '[-_]')).join('|'),
    'g',
  );
  const mask = (text: string): string => text.replace(pattern, '[random]');
  return new Map(
    [...files].map(([name, file]) => {
      const bytes = isUtf8(file.bytes) ? Buffer.from(mask(String(file.bytes))) : file.bytes;
      return [mask(name), { ...file, bytes }];
    }),
  );
}
