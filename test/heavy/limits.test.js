import { expect } from 'vitest';
import { fixture, flat } from '../matrix.js';
import { probe } from '../support/ploadins.js';

fixture('too many records of one module are refused by name', async ({ build }) => {
  const plugin = probe({
    setup: ({ rule, onAssets }) => (rule({ test: /\.js$/ }), onAssets(() => {})),
    loader(context) {
      for (let count = 0; count < 42; count++) this.record(context, 'x'.repeat(1e7));
    },
  });
  const { errors } = await build({ 'index.js': '' }, { plugins: [plugin] });
  expect(flat(errors)).toMatch(/\[Probe\].*one module are over the limit of 64 MiB\. Record less/);
});
