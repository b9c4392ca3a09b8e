import { constants } from 'node:os';
import { HELP, readArguments, splitAtCommand } from './arguments';
import { ProjectCheck } from './check-project';
import { EXIT_CODES, interrupted, problemToText, toText, type Report } from './report';
import { painterFor, Progress } from './terminal';

/** Runs the command line. */
export async function main(args: string[], version: string): Promise<void> {
  const { stdout, stderr } = process;
  const isJson = splitAtCommand(args)[0].includes('--json');
  const progress = new Progress(isJson ? undefined : stderr);
  const check = new ProjectCheck({
    onStep: (doing) => progress.show(doing),
    onConfirmed: (problem) => progress.print(problemToText(problem, painterFor(stderr))),
  });
  const print = (report: Report, then?: () => void): void => {
    progress.end();
    if (isJson) stdout.write(`${JSON.stringify(report, null, 2)}\n`, then);
    else if (report.error && !report.interrupted) stderr.write(`${report.error}\n`, then);
    else stdout.write(`${toText(report, painterFor(stdout))}\n`, then);
  };

  let isInterrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // Exiting is what ends the builds and erases the copy.
      const exit = (): void => process.exit(128 + constants.signals[signal]);
      if (isInterrupted) exit();
      isInterrupted = true;
      print(interrupted(check.report), exit);
    });
  }

  let report: Report;
  try {
    const wish = readArguments(args);
    if (typeof wish === 'string') return void stdout.write(`${wish === 'help' ? HELP : version}\n`);
    await check.run(wish);
    report = check.report;
  } catch (error) {
    report = { ...check.report, verdict: 'not-checked', error: (error as Error).message };
  }
  process.exitCode = EXIT_CODES[report.verdict];
  if (!isInterrupted) print(report);
}
