// The rows of the table. A feature named `x` is one instance and one module, `x.js`.
//
// - `members`: the public members that it uses.
// - `code`, `files`: the module's code and the files beside it. `later`: what changes between starts.
// - `inputs`: a change of each other file that its members read. `dropsCache` if that makes a start cold.
// - `setup`, `loader`, `pitch`, `cacheKey`, `statics`, `classOptions`: its class. `this.start` counts the starts.
//   The loader gets the files whose names start with `x.`, through `use` or else through a rule.
// - `value`: what the module exports when it runs. `warning`, `error`: what the build reports.
//   `check`: whatever else must hold.
import { BUILD_FEATURES } from './build-features.js';
import { LOADER_FEATURES } from './loader-features.js';

export const FEATURES = { ...LOADER_FEATURES, ...BUILD_FEATURES };

export const needsPlugin = (feature) => Boolean(feature.needsPlugin ?? feature.setup);

/** The plugins and the rules that a feature adds. `fields` are given to its instance. */
export function install(name, library, { isOnlyInUse, ...fields }) {
  const { setup, loader, pitch, cacheKey, statics, classOptions, use, hasOwnRule } = FEATURES[name];
  const test = new RegExp(`[\\\\/]${name}\\.(\\w+\\.)?js$`);
  const hasLoader = Boolean(loader ?? pitch) && !hasOwnRule;
  const isInUse = use !== undefined || isOnlyInUse;
  const Feature = { [name]: class extends library.Ploadin {} }[name];
  Object.assign(Feature, statics);
  Object.assign(
    Feature.prototype,
    { loader, pitch, cacheKey },
    {
      setup(build) {
        if (hasLoader && !isInUse) build.rule({ test });
        setup?.call(this, build);
      },
    },
  );
  library.registerSubclass(Feature, classOptions);
  // As fields of the instance, these would be its key, and no module would stay cached.
  for (const [field, value] of Object.entries(fields))
    Object.defineProperty(Feature.prototype, field, { get: () => value });
  const instance = new Feature();
  const rules = hasLoader && isInUse ? [{ test, use: [use?.(instance) ?? instance.asLoader] }] : [];
  return { plugins: isOnlyInUse ? [] : [instance], rules };
}
