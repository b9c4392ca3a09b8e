/** The styles plugin replaces every use, so this runs only where the plugin is missing. */
export function css(template: TemplateStringsArray): string {
  throw new Error(`css\`${template.join()}\` was not compiled. Add StylesPlugin to the build.`);
}
