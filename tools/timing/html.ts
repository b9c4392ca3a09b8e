import type { Interval } from './ledger';
import type { Settings } from './options';
import type { Measured } from './report';
import { formatMs, LEGEND, severityOf } from './text';

/** The timeline's resolution: stretches that lie closer than one step are drawn as one. */
const STEPS = 1000;
const SLOWEST_RESOURCES = 15;

const STYLE = `
:root { color-scheme: light dark; --line: #8884; --fine: #2f8f6b; --warn: #c98a00; --danger: #d64545 }
body { font: 14px/1.45 system-ui, sans-serif; margin: 2rem auto; max-width: 72rem; padding: 0 1rem }
h1 { font-size: 1.4rem; margin-bottom: 0 }
h2 { font-size: 1.05rem; margin: 1.6rem 0 .3rem }
p, th, li span { opacity: .7 }
table { border-collapse: collapse; table-layout: fixed; width: 100% }
th, td { border-bottom: 1px solid var(--line); padding: .3rem .5rem; text-align: left; overflow-wrap: anywhere }
th { font-weight: 500 }
th:first-child { width: 17rem }
.number { font-variant-numeric: tabular-nums; text-align: right; width: 5rem }
.axis { display: flex; justify-content: space-between }
svg { background: #8881; display: block; height: 1rem; width: 100% }
.fine { fill: var(--fine) } .warn { fill: var(--warn) } .danger { fill: var(--danger) }
summary { cursor: pointer }
ul { margin: .2rem 0; padding-left: 1rem }`;

/** Markup, as opposed to text, which `html` escapes. */
class Markup {
  constructor(readonly text: string) {}
}

type Part = string | number | Markup | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function markup(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...parts.map(render)));
}

/** One file with no script and nothing to fetch. */
export function toHtml(
  { title, report, busy }: Measured,
  { limits, topResources }: Settings,
): string {
  const { totalMs, plugins, loaders, unmeasured } = report;
  const number = (text: Part): Markup => markup`<td class="number">${text}</td>`;
  const row = (it: { name: string; ms: number; wallMs: number }, label: Part): Markup => markup`
<tr><td>${label}</td>${number(formatMs(it.ms))}${number(formatMs(it.wallMs))}<td>
<svg class="${severityOf(it.ms, limits)}" viewBox="0 0 ${STEPS} 1" preserveAspectRatio="none" role="img" aria-label="When ${it.name} was busy">
<path d="${draw(busy.get(it)!, totalMs)}"/></svg></td></tr>`;
  const timeline = (heading: string, rows: Markup[]): Part =>
    rows.length === 0
      ? ''
      : markup`<h2>${heading}</h2><table id="${heading.toLowerCase()}">
<tr><th>Name</th><th class="number">Summed</th><th class="number">Wall</th>
<th><div class="axis"><span>0</span><span>${formatMs(totalMs / 2)}</span><span>${formatMs(totalMs)}</span></div></th></tr>${rows}</table>`;

  const pluginRows = plugins.map((plugin) => {
    const hooks = plugin.hooks.map((it) => markup`<li>${it.name} <span>${formatMs(it.ms)}</span>`);
    return row(
      plugin,
      markup`<details><summary>${plugin.name}</summary><ul>${hooks}</ul></details>`,
    );
  });
  const slowest = loaders
    .flatMap(({ name, topResources }) => topResources.map((it) => ({ ...it, name })))
    .sort((a, b) => b.ms - a.ms)
    .slice(0, Math.max(SLOWEST_RESOURCES, topResources))
    .map(
      (it) => markup`<tr><td>${it.name}</td>${number(formatMs(it.ms))}<td>${it.resource}</td></tr>`,
    );
  const reasons = unmeasured.map(({ name, reason }) => markup`<li>${name}: <span>${reason}</span>`);

  return markup`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${title}</title><style>${new Markup(STYLE)}</style>
<h1>${title}: ${formatMs(totalMs)}</h1><p>${LEGEND} Short calls are drawn wider than they are.</p>
${timeline('Plugins', pluginRows)}
${timeline(
  'Loaders',
  loaders.map((loader) => row(loader, loader.name)),
)}
${slowest.length === 0 ? '' : markup`<h2>Slowest resources</h2><table id="resources"><tr><th>Loader</th><th class="number">Summed</th><th>Resource</th></tr>${slowest}</table>`}
${reasons.length === 0 ? '' : markup`<h2>Not measured</h2><ul id="unmeasured">${reasons}</ul>`}
</html>
`.text;
}

/** How many resources per loader the HTML report needs. */
export function resourcesForHtml({ topResources }: Settings): number {
  return topResources || SLOWEST_RESOURCES;
}

function draw(intervals: readonly Interval[], totalMs: number): string {
  const bars: Interval[] = [];
  for (const [start, end] of intervals) {
    // A plugin is applied before the build begins.
    const from = Math.min(Math.floor((Math.max(0, start) / totalMs) * STEPS), STEPS - 2);
    const to = Math.max(Math.ceil((end / totalMs) * STEPS), from + 2);
    const last = bars.at(-1);
    if (last && from <= last[1]) last[1] = to;
    else bars.push([from, to]);
  }
  return bars.map(([from, to]) => `M${from} 0H${to}V1H${from}z`).join('');
}
