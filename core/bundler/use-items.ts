type Fields = Record<string, unknown>;

export interface UseItem {
  /** Where it stands, such as `rules[0].use[1]`. */
  readonly place: string;
  readonly item: Fields;
  readonly rule: Fields;
}

/** Every loader that a list of rules names, in nested rules too, but not behind a function. */
export function* useItems(rules: unknown, place = 'rules'): Generator<UseItem> {
  if (!Array.isArray(rules)) return;
  for (const [index, rule] of (rules as (Fields | string | null)[]).entries()) {
    if (typeof rule !== 'object' || rule === null) continue;
    const at = `${place}[${index}]`;
    for (const [position, item] of [rule.loader ? rule : rule.use].flat().entries()) {
      if (!item || typeof item === 'function') continue;
      const fields = typeof item === 'string' ? { loader: item } : (item as Fields);
      yield { place: `${at}.use[${position}]`, item: fields, rule };
    }
    yield* useItems(rule.rules, `${at}.rules`);
    yield* useItems(rule.oneOf, `${at}.oneOf`);
  }
}
