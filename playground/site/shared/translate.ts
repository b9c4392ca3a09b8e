import catalogues from 'virtual:messages';

export const locales = ['en', ...Object.keys(catalogues)];
const wanted = new URLSearchParams(location.search).get('lang') ?? 'en';
export const locale = locales.includes(wanted) ? wanted : 'en';

export function t(text: string): string {
  return catalogues[locale]?.[text] ?? text;
}
