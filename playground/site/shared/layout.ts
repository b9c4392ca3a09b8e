import './base.css';
import { css } from './css.ts';
import { locale, locales, t } from './translate.ts';

const heading = css`
  color: rgb(47, 111, 143);
`;
const links = css`
  display: flex;
  gap: 1rem;
`;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function showPage(title: string, ...content: Node[]): void {
  const { version, mode } = __BUILD_INFO__;
  const pages = { index: t('Home'), scene: t('Scene'), packages: t('Packages') };
  document.documentElement.lang = locale;
  document.body.append(
    element(
      'nav',
      { className: links },
      ...Object.entries(pages).map(([page, label]) =>
        element('a', { href: `${page}.html?lang=${locale}` }, label),
      ),
      ...locales.map((other) => element('a', { href: `?lang=${other}` }, other)),
    ),
    element('h1', { className: heading }, title),
    ...content,
    element('footer', {}, `ploadin ${version}, ${mode}`),
  );
}
