import { css } from '../shared/css.ts';
import { element, page } from '../shared/layout.ts';
import { t } from '../shared/translate.ts';

const lead = css`
  font-size: 20px;
`;

export default (): Node[] =>
  page(t('Welcome'), element('p', { className: lead }, t('One source, built by two bundlers.')));
