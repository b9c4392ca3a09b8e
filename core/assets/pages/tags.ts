/** Writes an element so that its values stay text. */
import { describe, problem } from '../../helpers/errors';
import { refuseUnknownKeys } from '../../helpers/suggest';
import type { Tag } from '../types';

const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NOT_ASCII = /[^\0-\x7f]/gu;

type Language = 'html' | 'css' | 'javascript' | 'json' | 'unknown';

/** Entities mean nothing in a script or a stylesheet, so those get escapes of their own languages. */
const ESCAPES: Record<Language, { markup(text: string): string; letter?(it: string): string }> = {
  html: {
    markup: (text) => text.replace(/[&<>"]/g, (it) => ENTITIES[it]!),
    letter: (it) => `&#${it.codePointAt(0)};`,
  },
  css: {
    markup: (text) => text.replace(/<\/(?=style)/gi, '<\\/'),
    letter: (it) => `\\${it.codePointAt(0)!.toString(16)} `,
  },
  javascript: { markup: escapeInScript, letter: unicodeEscapes },
  json: { markup: escapeInScript, letter: unicodeEscapes },
  unknown: { markup: (text) => text },
};

/** An element whose fields have been checked, for a page in UTF-8 or in another encoding. */
export class Element {
  readonly name: string;
  readonly place: 'head' | 'body';
  readonly attributes = new Map<string, string | true>();
  readonly language: Language;
  /** What stands between its tags. */
  readonly content: string;

  constructor(
    plugin: string,
    private readonly given: Tag,
    private readonly isUtf8: boolean,
  ) {
    refuseUnknownKeys(plugin, 'tag field', given, ['tag', 'attributes', 'text', 'place']);
    const { tag, attributes = {}, text = '', place = 'head' } = given;
    const refuse = (what: string, value: unknown, remedy: string): never => {
      throw problem(plugin, `addTag() got the ${what} ${describe(value)}. ${remedy}`);
    };
    if (place !== 'head' && place !== 'body') refuse('place', place, 'Use "head" or "body".');
    if (typeof tag !== 'string' || !/^[a-z][\w:.-]*$/i.test(tag))
      refuse('tag', tag, 'Give a name such as "link".');
    if (typeof text !== 'string') refuse('text', text, 'Give a string.');
    if (text && VOID.test(tag))
      refuse('text', text, `Leave "text" out, since <${tag}> has no content.`);
    if (typeof attributes !== 'object' || attributes === null || Array.isArray(attributes))
      refuse('attributes', attributes, 'Give an object such as { rel: "icon" }.');
    for (const [name, value] of Object.entries(attributes)) {
      if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name))
        refuse('attribute', name, 'Give a name with no spaces, quotes or brackets.');
      if (value === false || value == null) continue;
      if (typeof value === 'object' || typeof value === 'function')
        refuse('value', value, 'Give a string, a number or a boolean.');
      this.attributes.set(name, value === true || String(value));
    }
    this.name = tag.toLowerCase();
    this.place = place;
    this.language = languageOf(this.name, this.attribute('type'));
    if (
      this.language === 'unknown' &&
      /<\/script|<!--(?:(?!-->)[^])*<script(?![^]*-->)/i.test(text)
    )
      refuse(
        'text',
        text,
        'Text in a script of this type cannot be escaped, so leave script tags out of it.',
      );
    if (this.language === 'unknown' && !isUtf8 && text.match(NOT_ASCII))
      refuse(
        'text',
        text,
        'Text in a script of this type cannot be escaped, so save the page as UTF-8.',
      );
    this.content = this.#escape(text, this.language);
  }

  /** An attribute's text, or an empty string. */
  attribute(name: string): string {
    const value = [...this.attributes].find(([it]) => it.toLowerCase() === name)?.[1];
    return typeof value === 'string' ? value : '';
  }

  toString(): string {
    const { tag } = this.given;
    const pairs = [...this.attributes].map(([name, value]) =>
      value === true ? ` ${name}` : ` ${name}="${this.#escape(value, 'html')}"`,
    );
    const start = `<${tag}${pairs.join('')}>`;
    return VOID.test(tag) ? start : `${start}${this.content}</${tag}>`;
  }

  #escape(text: string, language: Language): string {
    const { markup, letter } = ESCAPES[language];
    return this.isUtf8 || !letter ? markup(text) : markup(text).replace(NOT_ASCII, letter);
  }
}

export const escapeHtml = ESCAPES.html.markup;

function languageOf(name: string, type: string): Language {
  if (name !== 'script') return name === 'style' ? 'css' : 'html';
  if (/^(module|.*(java|ecma)script.*)?$/i.test(type.trim())) return 'javascript';
  return /json|importmap|speculationrules/i.test(type) ? 'json' : 'unknown';
}

function escapeInScript(text: string): string {
  return text.replace(/<(?=\/script|!--)/gi, '\\u003C');
}

function unicodeEscapes(letter: string): string {
  return letter.replace(/[^]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
