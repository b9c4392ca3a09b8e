import { constants } from 'node:os';
import { HELP, readArguments } from './arguments';
import { checkProject } from './check-project';
import { EXIT_CODES, toText, type Report } from './report';
import { painterFor, Progress } from './terminal';
import type { Toolbox } from './types';

/** Runs the command line. */
export async function main(args: string[], toolbox: Toolbox, version: string): Promise<void> {
  const { stdout, stderr } = process;
  const isJson = args.includes('--json');
  const progress = new Progress(isJson ? undefined : stderr);
  // Exiting is what ends the builds and erases the copy.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      progress.end();
      process.exit(128 + constants.signals[signal]);
    });
  }

  let report: Report;
  try {
    const wish = readArguments(args);
    if (typeof wish === 'string') return void stdout.write(`${wish === 'help' ? HELP : version}\n`);
    report = await checkProject(wish, toolbox, (doing) => progress.show(doing));
  } catch (error) {
    const { message } = error as Error;
    report = { version: 1, verdict: 'not-checked', checked: [], problems: [], error: message };
  }
  progress.end();
  process.exitCode = EXIT_CODES[report.verdict];
  if (isJson) stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  else if (report.error) stderr.write(`${report.error}\n`);
  else stdout.write(`${toText(report, painterFor(stdout))}\n`);
}
