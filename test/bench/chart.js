export const PANELS = ['5,000 modules', 'five plugins'].flatMap((work) =>
  ['rspack', 'webpack'].map((bundler) => `${work} | ${bundler} | cold`),
);
const PANEL = { width: 440, height: 180, label: 140, bar: 220 };

/** Cold build times as bars, one panel per work and bundler. */
export function drawChart(results) {
  const panels = PANELS.map((name, index) => {
    const entries = Object.entries(results[name]);
    const longest = Math.max(...entries.map(([, { ms }]) => ms.median));
    const bars = entries.map(([variant, { ms }], row) => {
      const [y, width] = [34 + row * 23, Math.round((ms.median / longest) * PANEL.bar)];
      const fill = ['asLoader', 'build.rule'].includes(variant) ? '#2f6f8f' : '#b5bec4';
      return (
        `<text x="${PANEL.label - 8}" y="${y + 13}" text-anchor="end">${variant}</text>` +
        `<rect x="${PANEL.label}" y="${y}" width="${width}" height="17" fill="${fill}"/>` +
        `<text x="${PANEL.label + width + 6}" y="${y + 13}">${ms.median.toFixed(0)} ms</text>`
      );
    });
    const place = `translate(${(index % 2) * PANEL.width} ${(index >> 1) * PANEL.height})`;
    return `<g transform="${place}"><text x="12" y="22" font-weight="bold">${name.replaceAll(' |', ',')}</text>\n${bars.join('\n')}</g>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${PANEL.width * 2} ${PANEL.height * 2}" font-family="sans-serif" font-size="13">
<title>Cold build times; shorter is better</title><rect width="100%" height="100%" fill="white"/>
${panels.join('\n')}
</svg>
`;
}
