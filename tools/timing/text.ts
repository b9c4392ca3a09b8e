import type { Settings } from './options';
import type { Measured } from './report';

const BAR_WIDTH = 20;
const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

export const LEGEND =
  '"summed" adds up every call, though calls overlap. "wall" is the time during which at least one was running.';

export function formatMs(ms: number): string {
  return `${ms.toFixed(ms < 10 ? 2 : ms < 100 ? 1 : 0)} ms`;
}

export function severityOf(ms: number, { warn, danger }: Settings['limits']): string {
  return ms >= danger ? 'danger' : ms >= warn ? 'warn' : 'fine';
}

interface Row {
  readonly name: string;
  readonly ms: number;
  readonly wallMs?: number;
  readonly calls?: number;
}

export function toText({ title, report }: Measured, settings: Settings, colours: boolean): string {
  const paint = (code: number, text: string): string =>
    colours ? `\x1b[${code}m${text}\x1b[0m` : text;
  const colourOf = (ms: number): number =>
    ({ danger: 31, warn: 33 })[severityOf(ms, settings.limits)] ?? 32;

  const sections: [string, Row[]][] = [];
  if (settings.measuresPlugins) {
    const rows = report.plugins.map((plugin) => ({
      ...plugin,
      calls: plugin.hooks.reduce((calls, hook) => calls + hook.calls, 0),
    }));
    sections.push(['Plugins', rows]);
  }
  if (settings.measuresLoaders) {
    const rows = report.loaders.flatMap((loader) => [
      loader,
      ...loader.topResources.map(({ resource, ms }) => ({ name: `  ${resource}`, ms })),
    ]);
    sections.push(['Loaders', rows]);
  }

  const names = sections.flatMap(([, rows]) => rows.map(({ name }) => printable(name)));
  const width = Math.max('Plugins'.length, ...names.map((name) => name.length)) + 2;
  const columns = (...cells: string[]): string => cells.map((cell) => cell.padStart(12)).join('');
  const lines = [paint(1, `${printable(title)}: ${formatMs(report.totalMs)}`)];
  for (const [heading, rows] of sections) {
    lines.push('', paint(1, heading.padEnd(width) + columns('summed', 'wall', 'calls')));
    if (rows.length === 0) lines.push('  none');
    for (const { name, ms, wallMs, calls } of rows) {
      const label = `  ${printable(name)}`.padEnd(width);
      if (wallMs === undefined) lines.push(paint(2, label + columns(formatMs(ms))));
      else {
        const times = paint(colourOf(ms), columns(formatMs(ms), formatMs(wallMs)));
        lines.push(`${label}${times}${columns(String(calls))}  ${bar(ms / rows[0]!.ms)}`);
      }
    }
  }
  if (report.unmeasured.length > 0) lines.push('', paint(1, 'Not measured'));
  for (const { name, reason } of report.unmeasured) lines.push(`  ${printable(name)}: ${reason}`);
  return `${[...lines, '', paint(2, LEGEND)].join('\n')}\n`;
}

function bar(share: number): string {
  const eighths = Math.max(1, Math.round((share || 0) * BAR_WIDTH * 8));
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}

/** A name must not move the cursor or start a line. */
function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, '\ufffd');
}
