/**
 * Changes the words and numbers in a file, and keeps its syntax. Whatever a plugin takes from the
 * file, be it messages, class names or colours, is then likely to change.
 */

export const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte)$/i;
export const STYLESHEET = /\.(?:css|pcss|s[ac]ss|less|styl)$/i;

const COMMENT_OR_STRING = /\/\*[^]*?\*\/|\/\/.*|(['"`])(?:\\.|(?!\1)[^\\\n])*\1/g;
/** Comments and strings that tell a tool something. */
const INSTRUCTION =
  /webpack|rspack|@ts-|@jsx|@flow|__\w+__|source(Mapping)?URL|^\/\/\/|^.use |\$\{/;
const BEFORE_REQUEST =
  /(?:\b(?:from|import|require|URL|context)|\*\/|\b(?:lang|src|type)\s*[=:])\s*\(?\s*$/;
/** Paths, addresses, escapes and placeholders. */
const DELICATE = /[/\\{}<>%&$]|\.[a-z]/i;

const WAYS: [RegExp, (text: string) => string][] = [
  [SCRIPT, rewordScript],
  [STYLESHEET, rewordStylesheet],
  [/\.(?:json[c5]?|webmanifest|arb)$/i, rewordJson],
  [/\.(?:html?|ejs|hbs|svg|xml|xlf)$/i, rewordMarkup],
  [/\.(?:ya?ml|toml|ini|properties|ftl)$/i, rewordValues],
  [/\.(?:txt|mdx?|csv|tsv|po)$/i, rewordProse],
];

/** How to reword a file of this name, if that is known. */
export function rewording(file: string): ((text: string) => string) | undefined {
  return WAYS.find(([pattern]) => pattern.test(file))?.[1];
}

/** For a file that is known to be read: its own way of rewording, or else a change of its last word. */
export function rewordAnyhow(file: string, text: string): string {
  const reworded = rewording(file)?.(text) ?? text;
  if (reworded !== text) return reworded;
  const last = [...text.matchAll(/[\p{L}\d]+/gu)].at(-1);
  if (!last) return `${text}\n`;
  const end = last.index + last[0].length;
  return text.slice(0, last.index) + rewordWords(last[0]) + text.slice(end);
}

/** Another value of the same kind. */
export function rewordValue(value: string): string {
  if (/^(true|false)$/.test(value)) return String(value === 'false');
  return /\d/.test(value) ? nextNumber(value) : `${value}x`;
}

/** Keeps a type checker from refusing a script for the kit's changes. */
export function unchecked(file: string, code: string): string {
  if (!/\.[cm]?tsx?$/.test(file) || code.includes('@ts-nocheck')) return code;
  return code.replace(/^(#!.*\n)?/, '$1// @ts-nocheck\n');
}

function rewordWords(text: string): string {
  return text.replace(/[^\s'"`*]+/g, (word) => {
    if (DELICATE.test(word)) return word;
    return /\d/.test(word) ? nextNumber(word) : word.replace(/\p{L}(?=\P{L}*$)/u, '$&x');
  });
}

function nextNumber(text: string): string {
  return text.replace(/\d(?=\D*$)/, (digit) => String((Number(digit) % 9) + 1));
}

function rewordScript(code: string): string {
  const reworded = code.replace(COMMENT_OR_STRING, (text, quote, at: number) => {
    const isRequest = quote && BEFORE_REQUEST.test(code.slice(Math.max(0, at - 40), at));
    if (isRequest || INSTRUCTION.test(text)) return text;
    return quote ? rewordWords(text) : text.slice(0, 2) + rewordWords(text.slice(2));
  });
  // Also values in objects and in templates of CSS. All that is in it then moves by a line.
  return reworded.replace(/\w: \d+(?![\dxob])/g, nextNumber).replace(/^(#!.*\n)?/, '$1\n');
}

function rewordStylesheet(text: string): string {
  const changed = text.replace(/:[^;{}()'"\n]*\d[^;{}()'"\n]*(?=[;}])/g, nextNumber);
  return text.includes('{') ? `${changed}\n.added-rule { top: 1px }\n` : `${changed}\n`;
}

function rewordJson(text: string): string {
  return text.replace(/"(?:\\.|[^"\\])*"(\s*:)?|\d+|\b(?:true|false)\b/g, (value, isKey) => {
    if (/^[tf]/.test(value)) return String(value === 'false');
    return isKey ? value : rewordWords(value);
  });
}

function rewordMarkup(text: string): string {
  const parts =
    /<(script|style)\b[^]*?<\/\1>|<%[^]*?%>|\{\{[^]*?\}\}|(?<=>)[^<>{}]+(?=<)|(?<=\s(?:class|d|r|fill|width)=")[^"<{]*/g;
  return text.replace(parts, (part) => (/^[<{]/.test(part) ? part : rewordWords(part)));
}

function rewordValues(text: string): string {
  return text.replace(/(?<=^[^:=\n]+[:=][ \t]*)[^\s[|].*/gm, (value) =>
    /^(true|false)$/.test(value) ? String(value === 'false') : rewordWords(value),
  );
}

function rewordProse(text: string): string {
  // Front matter holds ids that other files name, and a fence or a directive names a tool.
  const [head = ''] = /^---\r?\n[^]*?\n---/.exec(text) ?? [];
  const body = text
    .slice(head.length)
    .replace(/^(?!```|:::).*/gm, (line) => line.replace(/\S+(?=\s*$)/, rewordWords));
  return head.replace(/(?<=^title:).*/m, rewordWords) + body;
}
