// All of it, which makes the build a realistic one.
import _ from 'lodash-es/lodash.default.js';
import { element, page } from '../shared/layout.ts';
import { t } from '../shared/translate.ts';

const list = element('ul', {});
export default (): Node[] => page(t('Packages'), list);

fetch('inventory.json')
  .then((response) => response.json())
  .then((inventory: { name: string; license: string }[]) => {
    for (const [license, packages] of _.toPairs(_.groupBy(inventory, 'license'))) {
      list.append(element('li', {}, `${license}: ${_.map(packages, 'name').join(', ')}`));
    }
  });
