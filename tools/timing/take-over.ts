/**
 * Lets one plugin apply those that follow it in a list, so that each can be timed although the
 * list holds the instances themselves. Bundlers go through a list with `for…of`, so their loop ends
 * once its array is emptied. `replace` is given the array that plugins are to see and push onto.
 */
export function takeOver(
  list: unknown[],
  leader: unknown,
  replace: (list: unknown[]) => void,
  apply: (plugin: unknown, index: number) => void,
): void {
  const start = list.indexOf(leader) + 1;
  if (start === 0) return;
  const visible = list.splice(0);
  replace(visible);
  for (let index = start; index < visible.length; index++) apply(visible[index], index - start);
}
