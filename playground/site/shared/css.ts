/** The styles plugin replaces every use, so this runs only where the plugin is missing. */
export function css() {
  throw new Error('A css template was not compiled. Add StylesPlugin to the build.');
}
