import { describe, problem } from '../helpers/errors';
import { meterOf } from '../taps/meter';
import { onAssets } from '../assets/on-assets';
import { onClose, onEnd, onStart } from './lifecycle';
import type { Member } from '../applied-plugin';
import { addRule } from './rule';
import type { Build } from './types';

/**
 * Makes what `setup` gets. `close` ends the time for declaring things, and returns those that
 * cached modules depend on.
 */
export function createBuild(member: Member): { build: Build<never>; close(): unknown[] } {
  const { name, hub } = member;
  const { compiler } = hub;
  const meter = meterOf(compiler);
  const declared: unknown[] = [];
  let isOpen = true;
  let readsRecords = false;

  const check = (method: string, ...callbacks: unknown[]): void => {
    if (!isOpen) {
      throw problem(
        name,
        `build.${method}() was called after setup() returned. Call it in setup(), before any await.`,
      );
    }
    for (const callback of callbacks) {
      if (typeof callback === 'function') continue;
      throw problem(name, `build.${method}() got ${describe(callback)}. Pass a function.`);
    }
  };

  const build: Build<never> = {
    bundler: hub.adapter.bundler,
    compiler,
    logger: compiler.getInfrastructureLogger(name),
    rule(rule) {
      check('rule');
      addRule(member, rule);
      declared.push(rule);
      member.hasLoader ||= rule.worker !== undefined;
    },
    onStart(callback) {
      check('onStart', callback);
      onStart(member, callback);
    },
    onAssets(callback, options) {
      check('onAssets', callback);
      onAssets(member, callback, options);
      readsRecords = true;
    },
    onEnd(callback) {
      check('onEnd', callback);
      onEnd(member, callback);
    },
    onClose(callback) {
      check('onClose', callback);
      onClose(member, callback);
    },
    resolve(filter, callback) {
      check('resolve', callback);
      hub.router.add(name, filter, callback, meter);
      declared.push(filter, callback);
    },
    virtual(id, generate) {
      check('virtual', generate);
      hub.virtuals.add(member, id, meter('virtual', generate));
      hub.trackModules();
      declared.push(id);
    },
    invalidate: () => compiler.watching?.invalidate(),
  };

  return {
    build,
    close() {
      isOpen = false;
      if (readsRecords && member.hasLoader) hub.trackModules();
      return [...declared, hub.store !== undefined];
    },
  };
}
