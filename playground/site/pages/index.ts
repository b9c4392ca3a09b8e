import { css } from '../shared/css.js';
import { element, showPage } from '../shared/layout.js';
import { t } from '../shared/translate.js';

const lead = css`
  font-size: 20px;
`;

showPage(t('Welcome'), element('p', { className: lead }, t('One source, built by two bundlers.')));
