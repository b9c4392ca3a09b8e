import { css } from '../shared/css.ts';
import { element, showPage } from '../shared/layout.ts';
import { t } from '../shared/translate.ts';

const lead = css`
  font-size: 20px;
`;

showPage(t('Welcome'), element('p', { className: lead }, t('One source, built by two bundlers.')));
