// All of it, which makes the build a realistic one.
import _ from 'lodash-es/lodash.default.js';
import { element, failure, page } from '../shared/layout.ts';
import { t } from '../shared/translate.ts';

let inventory: { name: string; license: string }[] | undefined;

export default (): Node[] => {
  const list = element('ul', {});
  fill(list).catch(() => list.replaceWith(failure()));
  return page(t('Packages'), list);
};

/** A request that has failed is made again on the next visit. */
async function fill(list: HTMLElement): Promise<void> {
  if (!inventory) {
    const response = await fetch('inventory.json');
    if (!response.ok) throw new Error(`inventory.json has the status ${response.status}.`);
    inventory = await response.json();
  }
  for (const [license, packages] of _.toPairs(_.groupBy(inventory, 'license'))) {
    list.append(element('li', {}, `${license}: ${_.map(packages, 'name').join(', ')}`));
  }
}
