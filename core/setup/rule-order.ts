import { sharedByCopies } from '../helpers/shared';

const orders = sharedByCopies('ruleOrders', () => new WeakMap<object, number>());

/**
 * Loaders run from the last rule to the first, so the list is kept in falling order. Other rules
 * count as 0. A rule with no order runs just before those.
 */
export function insertRule(rules: unknown[], rule: object, order: number | undefined): void {
  const runsEarlier = (other: unknown): boolean => {
    const its = orders.get(other as object) ?? 0;
    return order === undefined ? its < 0 : its <= order;
  };
  const index = rules.findIndex(runsEarlier);
  rules.splice(index < 0 ? rules.length : index, 0, rule);
  if (order !== undefined) orders.set(rule, order);
}
