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

/** The content of a page, under its heading. */
export function page(title: string, ...content: Node[]): Node[] {
  return [element('h1', { className: heading }, title), ...content];
}

function link(href: string, label: string, attribute: string, value = ''): HTMLElement {
  const made = element('a', { href }, label);
  made.setAttribute(attribute, value);
  return made;
}

/** For a part that has not loaded. After a deployment, only a new page knows the new files. */
export function failure(): HTMLElement {
  const again = link(location.pathname + location.search, t('Reload'), 'loader-disabled');
  return element('p', { role: 'alert' }, t('Loading has failed.'), ' ', again);
}

/** What stays when pages are swapped. Another language needs a new page, so those links are plain. */
export function showFrame(): void {
  const { version, mode } = __BUILD_INFO__;
  const pages = { index: t('Home'), scene: t('Scene'), packages: t('Packages') };
  document.documentElement.lang = locale;
  document.body.prepend(
    element(
      'nav',
      { className: links },
      ...Object.entries(pages).map(([name, label]) =>
        link(`${name}.html${location.search}`, label, 'loader-active', 'current'),
      ),
      ...locales.map((other) => link(`?lang=${other}`, other, 'loader-disabled')),
    ),
  );
  document.body.append(element('footer', {}, `ploadin ${version}, ${mode}`));
}
