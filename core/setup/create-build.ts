import { platform } from '../compiler/adapter';
import type { AppliedPlugin } from '../compiler/applied-plugin';
import { onAssets, type AssetsPlugin } from '../assets/on-assets';
import { checkDefinitions } from '../bundler/definitions';
import { pendingWorkOf } from '../bundler/pending-work';
import type { CompilerState } from '../compiler/state';
import { ANYTHING, checkArguments, FUNCTION, object, optional, text } from '../helpers/validate';
import type { Signatures } from '../helpers/validate';
import { describe, problem } from '../helpers/errors';
import { isExternal, resolvePath, type ResolvingPlugin } from '../resolving/resolve-path';
import { meterOf } from './meter';
import { Definition } from '../virtual/definition';
import { workerFile } from '../workers/transform';
import { addEntries } from './added-entries';
import { addAliases } from './alias';
import { onClose, onEnd, onStart } from './lifecycle';
import { addRule, hasFunctionAsCondition, type RulePlugin } from './rule';
import type { Build } from './types';

const SIGNATURES: Signatures<Build<never>> = {
  rule: [ANYTHING],
  onStart: [FUNCTION],
  onAssets: [FUNCTION, optional(object('{ stage: "html" }'))],
  onEnd: [FUNCTION],
  onClose: [FUNCTION],
  resolve: [ANYTHING, FUNCTION],
  virtual: [ANYTHING, FUNCTION, optional(object('{ path: "a.js" }'))],
  entry: [text('a request')],
  addEntries: [FUNCTION],
  define: [object('{ DEBUG: "false" }')],
  alias: [object('{ react: "preact/compat" }')],
  // These two check their own arguments, and reject their promise.
  isExternal: [ANYTHING, optional(ANYTHING)],
  resolvePath: [ANYTHING, optional(ANYTHING)],
  invalidate: [],
  resolveAtNextStart: [],
};

/**
 * Makes what `setup` gets, which hands each declaration to the part that serves it. `close` ends
 * the time for declaring things.
 */
export function createBuild(
  state: CompilerState,
  plugin: AppliedPlugin,
  asLoader: RulePlugin['asLoader'],
): { build: Build<never>; close(): void } {
  const { name, instance, owner, inputs } = plugin;
  const { compiler, adapter, virtuals, failNextBuild } = state;
  const forLifecycle = { name, compiler, failNextBuild };
  const forRules: RulePlugin = {
    name,
    compiler,
    instance,
    asLoader,
    askInEachBuild(isOutdated) {
      const stampOf = state.inputs.askedRules.add(name, watched('isOutdated', isOutdated));
      return (context, resource) => state.store!.stamp(context, stampOf(resource));
    },
    contentCondition: adapter.contentCondition,
    prepareForRule: adapter.prepareForRule,
    threadFile: platform.pathOf('worker-thread'),
    resourceOf(context) {
      const { path, id = path, suffix } = virtuals.resourceOf(context);
      return id + suffix;
    },
    record: (context, json) => plugin.record(context, json),
  };
  const forAssets: Omit<AssetsPlugin, 'changes'> = {
    name,
    compiler,
    classes: adapter.classes,
    known: adapter.known,
    usesRuleGenerator: adapter.usesRuleGenerator,
    prepareBundle: adapter.prepareBundle,
    idOfFile: (file) => virtuals.catalog.at(file)?.id,
    ownLoader: platform.pathOf('side-loader'),
    fileOfId: (id) => virtuals.catalog.locate(id, compiler.context)?.module.file,
    recordsOfBuild: (compilation) => state.store?.recordsOfBuild(compilation, owner) ?? [],
    reader: (...args) => plugin.reader(...args),
    recordsOfChunk: (...where) => state.store?.recordsOfChunk(...where, owner) ?? [],
  };
  const forResolving = (): ResolvingPlugin => ({
    name,
    context: compiler.context,
    redirector: state.redirector,
    resolver: adapter.resolver,
    declare: state.inputs.lookups.declarerFor(plugin, state.redirector.isInCallback),
  });
  const meter = meterOf(compiler);
  const watched = <Callback extends (...args: never[]) => unknown>(what: string, it: Callback) =>
    pendingWorkOf(compiler).watching(name, what, it);
  const { declared } = inputs;
  let isOpen = true;
  let readsRecords = false;

  const check = (method: string): void => {
    if (isOpen) return;
    throw problem(
      name,
      `build.${method}() was called after setup() returned. Call it in setup(), before any await. Load a configuration in build.onStart().`,
    );
  };

  const build: Build<never> = {
    bundler: adapter.bundler,
    env: adapter.env,
    compiler,
    logger: compiler.getInfrastructureLogger(name),
    rule(rule) {
      check('rule');
      addRule(forRules, rule);
      declared.push(rule);
      if (rule.options) inputs.ruleOptions.push(rule.options);
      if (rule.worker !== undefined) inputs.workerFiles.push(workerFile(rule.worker, compiler));
      plugin.canRecord ||= rule.worker !== undefined;
      inputs.decidesResolutions ||= hasFunctionAsCondition(rule);
    },
    onStart(callback) {
      check('onStart');
      onStart(forLifecycle, watched('onStart', callback));
      inputs.mayAssignOptions = true;
    },
    onAssets(callback, options) {
      check('onAssets');
      onAssets(
        { ...forAssets, changes: state.assetChanges },
        watched('onAssets', callback),
        options,
      );
      readsRecords = true;
    },
    onEnd(callback) {
      check('onEnd');
      onEnd(forLifecycle, watched('onEnd', callback));
    },
    onClose(callback) {
      check('onClose');
      onClose(forLifecycle, watched('onClose', callback));
    },
    resolve(filter, callback) {
      check('resolve');
      state.redirector.add(name, filter, callback, watched('resolve', meter('resolve', callback)));
      declared.push(filter, callback);
      inputs.decidesResolutions = true;
    },
    virtual(id, generate, options) {
      check('virtual');
      const callback = watched(`virtual(${describe(id)})`, meter('virtual', generate));
      virtuals.catalog.add(new Definition(plugin, id, callback, options));
      state.trackModules();
      declared.push(id, options, options?.cache && generate);
      inputs.cachesVirtualModules ||= options?.cache === true;
      inputs.decidesResolutions ||= typeof options?.path === 'function';
    },
    entry(request) {
      check('entry');
      adapter.addEntry(request, name);
      declared.push(request);
    },
    addEntries(callback) {
      check('addEntries');
      addEntries({ ...forLifecycle, adapter }, watched('addEntries', callback));
    },
    define(definitions) {
      check('define');
      checkDefinitions(name, 'build.define()', definitions);
      new adapter.classes.DefinePlugin(definitions).apply(compiler);
      state.inputs.addDefinitions(inputs, definitions);
    },
    alias(aliases) {
      check('alias');
      addAliases(name, compiler, aliases, adapter.prepareAliases);
      declared.push(aliases);
    },
    resolvePath: (...args) => resolvePath(forResolving(), ...args),
    isExternal: (...args) => isExternal(forResolving(), ...args),
    invalidate: () => compiler.watching?.invalidate(),
    resolveAtNextStart: () => adapter.caches.resolveAtNextStart(),
  };

  return {
    build: checkArguments(name, 'build.', build, SIGNATURES),
    close() {
      isOpen = false;
      // A compiler with a name may be read by another, which its host may not have made yet.
      if ((readsRecords || adapter.env.name !== undefined) && plugin.canRecord)
        state.trackModules();
    },
  };
}
