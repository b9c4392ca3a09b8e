/** Has a page's Content Security Policy allow an element, as the plugin that wrote it would have. */
import { integrityOf } from '../integrity';
import { attributeOf, type Page } from './page';
import { escapeHtml, type Element } from './tags';

/** Text that takes the place of a part of a page. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export interface Permission {
  /** The edits that add the element's hash to a policy. */
  readonly edits: Edit[];
  /** A directive that still refuses the element. */
  refusedBy?: string;
}

/** Gives the element the policy's nonce, if there is one, and adds the hash of its content. */
export function allow(page: Page, element: Element): Permission {
  const permission: Permission = { edits: [] };
  const kind = kindOf(element);
  if (!kind) return permission;
  for (const meta of page.metas) {
    if (attributeOf(meta, 'http-equiv')?.toLowerCase() !== 'content-security-policy') continue;
    const directives = (attributeOf(meta, 'content') ?? '').split(';');
    const nameOf = (directive: string): string => directive.trim().split(/\s/)[0]!.toLowerCase();
    const index = [`${kind}-src-elem`, `${kind}-src`, 'default-src']
      .map((name) => directives.findIndex((it) => nameOf(it) === name))
      .find((it) => it >= 0);
    if (index === undefined) continue;

    const directive = directives[index]!;
    const nonce = /'nonce-([^']+)'/.exec(directive)?.[1];
    const algorithm = /'(sha\d{3})-/.exec(directive)?.[1];
    if (nonce && !element.attribute('nonce')) element.attributes.set('nonce', nonce);
    if (!element.content || element.attribute('src')) continue;
    if (!nonce && !algorithm) {
      if (!directive.includes("'unsafe-inline'")) permission.refusedBy = directive.trim();
      continue;
    }
    // A browser hashes the text with its line ends made uniform.
    const hash = integrityOf(element.content.replace(/\r\n?/g, '\n'), algorithm ?? 'sha256');
    const content = directives.with(index, `${directive.trimEnd()} '${hash}'`).join(';');
    const { startOffset: start, endOffset: end } = meta.sourceCodeLocation!.attrs!.content!;
    permission.edits.push({ start, end, text: `content="${escapeHtml(content)}"` });
  }
  return permission;
}

function kindOf(element: Element): 'script' | 'style' | undefined {
  const { name, language } = element;
  if (language === 'javascript' || /importmap|speculationrules/i.test(element.attribute('type')))
    return 'script';
  if (name !== 'link') return name === 'style' ? 'style' : undefined;
  const role = `${element.attribute('rel')} ${element.attribute('as')}`;
  if (/\b(modulepreload|script)\b/i.test(role)) return 'script';
  return /\b(stylesheet|style)\b/i.test(role) ? 'style' : undefined;
}
