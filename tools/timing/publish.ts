import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { failure } from '../../core/helpers/errors';
import { ensure } from '../../core/helpers/values';
import { toHtml } from './html';
import { NAME, type Settings } from './options';
import type { Measured } from './report';
import { sharedByCopies } from '../../core/helpers/shared';
import { toText } from './text';

/** How many reports of this process have been meant for each path. */
const claims = sharedByCopies('reportClaims', () => new Map<string, { count: number }>());

export function formatOf({ outputFile }: Settings): string {
  return extname(outputFile ?? '').toLowerCase();
}

/** Prints or writes a report. `label` tells the compilers of an array apart. */
export function publish(measured: Measured, settings: Settings, label: string | undefined): void {
  // With `--json`, a bundler's command prints its statistics, and that must be all.
  const isTaken = process.argv.some((it) => /^(--json|-j)$/.test(it));
  const stream = isTaken ? process.stderr : process.stdout;
  if (!settings.outputFile) {
    const colours = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
    return void stream.write(`${toText(measured, settings, colours)}\n`);
  }
  const format = formatOf(settings);
  const content =
    format === '.json'
      ? `${JSON.stringify(measured.report, null, 2)}\n`
      : format === '.html'
        ? toHtml(measured, settings)
        : toText(measured, settings, false);
  const path = claim(resolve(settings.outputFile), label);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    stream.write(`${toText(measured, settings, false)}\n`);
    throw failure(NAME, 'The report was printed instead. Check "outputFile": writing it', error);
  }
}

/** `report.json`, then `report.2.json` and so on; with a label, `report.client.json`. */
function claim(file: string, label: string | undefined): string {
  const extension = extname(file);
  const suffix = label === undefined ? '' : `.${label.replace(/[^\p{L}\p{N}_-]/gu, '_')}`;
  const stem = file.slice(0, file.length - extension.length) + suffix;
  const count = ++ensure(claims, stem + extension, () => ({ count: 0 })).count;
  return count === 1 ? stem + extension : `${stem}.${count}${extension}`;
}
