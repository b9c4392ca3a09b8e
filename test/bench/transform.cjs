/** What plugin number `index` looks for. Real sources have their own `words`. */
const marker = (index, words) => words?.[index] ?? `MARK_${index}`;
const stamp = (index) => `\nglobalThis.STAMP_${index} = 1;\n`;
const transform = (code, { index, words }) =>
  code.includes(marker(index, words)) ? code + stamp(index) : code;

module.exports = { marker, stamp, transform };
