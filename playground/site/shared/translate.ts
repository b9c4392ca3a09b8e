import catalogues from 'virtual:messages';

export const locales = ['en', ...Object.keys(catalogues)];
const wanted = new URLSearchParams(location.search).get('lang');
export const locale = locales.includes(wanted) ? wanted : 'en';

export function t(text) {
  return catalogues[locale]?.[text] ?? text;
}
