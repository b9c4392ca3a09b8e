// `.ci/run` sets SHORT_RUN to keep its time down. Every other command runs all tests.
import { beforeEach } from 'vitest';

/** The reason to skip a slow test that is a variation of another, or undefined in a full run. */
export const SLOW_VARIATION = process.env.SHORT_RUN
  ? 'It is a slow variation of another test, which only a full run has.'
  : undefined;

/** In a short run, skips the tests of the enclosing `describe` if `bundler` is webpack. */
export function onRspackInShortRun(bundler) {
  if (SLOW_VARIATION && bundler === 'webpack') beforeEach(({ skip }) => skip(SLOW_VARIATION));
}
