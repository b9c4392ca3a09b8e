import type { NativeClasses, NativeCompiler, NativePlugin } from '../../core/bundler/native';

interface WithNodeTarget extends NativeClasses {
  readonly node: { readonly NodeTargetPlugin: new () => NativePlugin };
}

/** A child compiler inherits no externals, so a script for Node could not import even `node:fs`. */
export function shareExternals(child: NativeCompiler, classes: NativeClasses): void {
  const { externals, externalsType = 'commonjs' } = child.root.options;
  // The child's script is no ES module.
  const type = /module|import/.test(externalsType) ? 'commonjs' : externalsType;
  if (externals) new classes.ExternalsPlugin(type, [externals].flat()).apply(child);
  new (classes as WithNodeTarget).node.NodeTargetPlugin().apply(child);
}
