import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { describe, problem } from '../../helpers/errors';
import { lazy } from '../../helpers/lazy';
import { refuseUnknownKeys } from '../../helpers/suggest';
import type { Tag } from '../types';

const parse5 = lazy<typeof import('parse5')>('parse5');

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escape = (text: string): string => text.replace(/[&<>"]/g, (it) => ENTITIES[it]!);

/** The page with one more element, and every other byte as it was. */
export function withTag(plugin: string, html: string, given: Tag): string {
  refuseUnknownKeys(plugin, 'tag field', given, ['tag', 'attributes', 'text', 'place']);
  const { place = 'head' } = given;
  if (place !== 'head' && place !== 'body') {
    throw problem(plugin, `A tag's place is ${describe(place)}. Use "head" or "body".`);
  }
  const at = endOf(place, html);
  return html.slice(0, at) + render(plugin, given) + html.slice(at);
}

function render(plugin: string, { tag, attributes = {}, text = '' }: Tag): string {
  const refuse = (what: string, value: unknown, remedy: string): never => {
    throw problem(plugin, `addTag() got the ${what} ${describe(value)}. ${remedy}`);
  };
  if (typeof tag !== 'string' || !/^[a-z][\w:.-]*$/i.test(tag))
    refuse('tag', tag, 'Give a name such as "link".');
  if (typeof text !== 'string') refuse('text', text, 'Give a string.');
  if (text && VOID.test(tag)) refuse('text', text, `Give none, since <${tag}> has no content.`);
  const pairs = Object.entries(attributes).map(([name, value]) => {
    if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name))
      refuse('attribute', name, 'Give a name with no spaces, quotes or brackets.');
    if (value === false || value == null) return '';
    if (typeof value === 'object' || typeof value === 'function')
      refuse('value', value, 'Give a string, a number or a boolean.');
    return value === true ? ` ${name}` : ` ${name}="${escape(String(value))}"`;
  });
  const start = `<${tag}${pairs.join('')}>`;
  return VOID.test(tag) ? start : `${start}${contentOf(tag.toLowerCase(), text)}</${tag}>`;
}

/** Entities mean nothing in a script or a stylesheet, so those get escapes of their own languages. */
function contentOf(tag: string, text: string): string {
  if (tag === 'script') return text.replace(/<(?=\/script|!--)/gi, '\\u003C');
  return tag === 'style' ? text.replace(/<\/(?=style)/gi, '<\\/') : escape(text);
}

/** By a parser, since a script or a comment may hold `</head>`, and a minifier may drop it. */
function endOf(place: 'head' | 'body', html: string): number {
  const page = parse5().parse(html.replace(/^\ufeff/, ' '), { sourceCodeLocationInfo: true });
  const childOf = (parent: Tree.ParentNode, name: string): Tree.Element | undefined =>
    parent.childNodes.find((it): it is Tree.Element => it.nodeName === name);
  const root = childOf(page, 'html')!;
  const element = childOf(root, place);
  const location = element?.sourceCodeLocation;
  if (location?.endTag) return location.endTag.startOffset;
  if (place === 'body') return /(<\/body>\s*)?(<\/html>\s*)?$/i.exec(html)!.index;
  const doctype = page.childNodes.find((it) => it.nodeName === '#documentType');
  const before = [
    doctype?.sourceCodeLocation,
    root.sourceCodeLocation?.startTag,
    location?.startTag,
    element?.childNodes.at(-1)?.sourceCodeLocation,
  ];
  return Math.max(Number(html.startsWith('\ufeff')), ...before.map((it) => it?.endOffset ?? 0));
}
