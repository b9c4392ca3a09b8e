import { readFile } from 'node:fs/promises';
import { getIconData, iconToHTML, iconToSVG } from '@iconify/utils';
import { Ploadin, type Build, type VirtualCallback } from 'ploadin';

type IconSet = Parameters<typeof getIconData>[0];

const escape = (text: string): string => text.replace(/[&<"]/g, (it) => `&#${it.charCodeAt(0)};`);

/**
 * Serves `~icons/set/name` as SVG text, from the package `@iconify-json/set`. A query such as
 * `?width=2em&class=big` gives attributes.
 */
export class IconsPlugin extends Ploadin {
  override setup({ onStart, virtual, resolvePath }: Build): void {
    const sets = new Map<string, Promise<{ file: string; icons: IconSet }>>();
    const load = async (set: string) => {
      const file = await resolvePath(`@iconify-json/${set}/icons.json`);
      if (!file) throw new Error(`There is no icon set "${set}". Install @iconify-json/${set}.`);
      return { file, icons: JSON.parse(await readFile(file, 'utf8')) };
    };
    onStart(({ changed, removed }) => {
      if ([...changed, ...removed].some((it) => it.endsWith('icons.json'))) sets.clear();
    });

    const icon: VirtualCallback = async ({ id, query, addDependency }) => {
      const [, set, name] = /^~icons\/([\w-]+)\/([\w-]+)$/.exec(id) ?? [];
      if (!set || !name) throw new Error('An icon is imported as "~icons/set/name". Write it so.');
      const loading = sets.get(set) ?? load(set);
      sets.set(set, loading);
      loading.catch(() => sets.delete(set));
      const { file, icons } = await loading;
      addDependency(file);
      const data = getIconData(icons, name);
      if (!data) throw new Error(`The set "${set}" has no icon "${name}". Check its spelling.`);

      const given = [...new URLSearchParams(query)].filter(([key]) => /^[a-z][\w:-]*$/i.test(key));
      const { width, height, ...others } = Object.fromEntries(
        given.map(([key, value]) => [key, escape(value)]),
      );
      const { body, attributes } = iconToSVG(data, {
        width: width ?? null,
        height: height ?? null,
      });
      return `export default ${JSON.stringify(iconToHTML(body, { ...attributes, ...others }))};`;
    };
    virtual(/^~icons\//, icon, { cache: true });
  }
}
