/** Finds places in a page by a parser, since a script or a comment may hold `</head>`. */
import type { DefaultTreeAdapterTypes as Tree } from 'parse5';
import { lazy } from '../../helpers/lazy';

const parse5 = lazy<typeof import('parse5')>('parse5');

const HOLDS_TEXT = /^(script|style|textarea|title|template|noscript|xmp)$/;

export class Page {
  readonly #tree: Tree.Document;

  constructor(readonly html: string) {
    this.#tree = parse5().parse(html.replace(/^\ufeff/, ' '), { sourceCodeLocationInfo: true });
  }

  /** The page's `<meta>` elements. */
  get metas(): Tree.Element[] {
    return [...nodesIn(this.#tree)].filter((it): it is Tree.Element => it.nodeName === 'meta');
  }

  /** Where one more element goes. A minifier may have dropped any of the tags that mark it. */
  endOf(place: 'head' | 'body'): number {
    const root = childOf(this.#tree, 'html')!;
    const element = childOf(root, place);
    const location = element?.sourceCodeLocation;
    if (location?.endTag) return location.endTag.startOffset;
    if (place === 'body') {
      const end = /(<\/body>\s*)?(<\/html>\s*)?$/i.exec(this.html)!;
      return end[1] ? end.index : (this.#passedOver(/<\/body\s*>/gi).at(-1) ?? end).index;
    }
    // Text, such as a server's `{% load static %}`, ends the head for a parser but not for the author.
    const isEndedByText = childOf(root, 'body')?.childNodes[0]?.nodeName === '#text';
    const [endTag] = isEndedByText ? this.#passedOver(/<\/head\s*>/gi) : [];
    if (endTag) return endTag.index;
    const starts = isEndedByText ? this.#passedOver(/<(!doctype|html|head)(\s[^>]*)?>/gi) : [];
    const before = [
      childOf(this.#tree, '#documentType')?.sourceCodeLocation,
      root.sourceCodeLocation?.startTag,
      location?.startTag,
      element?.childNodes.at(-1)?.sourceCodeLocation,
    ];
    return Math.max(
      Number(this.html.startsWith('\ufeff')),
      ...before.map((it) => it?.endOffset ?? 0),
      ...starts.map((it) => it.index + it[0].length),
    );
  }

  /** The matches that are outside comments, start tags and the text of scripts and the like. */
  #passedOver(pattern: RegExp): RegExpExecArray[] {
    const opaque = [...nodesIn(this.#tree)].map((node) =>
      node.nodeName === '#comment' || HOLDS_TEXT.test(node.nodeName)
        ? node.sourceCodeLocation
        : (node as Tree.Element).sourceCodeLocation?.startTag,
    );
    return [...this.html.matchAll(pattern)].filter(
      ({ index }) => !opaque.some((it) => it && it.startOffset <= index && index < it.endOffset),
    );
  }
}

export function attributeOf(element: Tree.Element, name: string): string | undefined {
  return element.attrs.find((it) => it.name === name)?.value;
}

function childOf(parent: Tree.ParentNode, name: string): Tree.Element | undefined {
  return parent.childNodes.find((it): it is Tree.Element => it.nodeName === name);
}

function* nodesIn(parent: Tree.ParentNode): Generator<Tree.ChildNode> {
  for (const node of parent.childNodes) {
    yield node;
    if ('childNodes' in node) yield* nodesIn(node);
  }
}
