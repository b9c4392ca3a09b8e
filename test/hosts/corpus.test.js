// checkPlugin, with its own edits, against the verdicts that corpus/establish.js found without it.
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPlugin } from 'ploadin/testing';
import { test } from 'vitest';
import { readJson, scratchFolder } from '../support/scratch.js';
import { CASES, PACKAGES, VERDICTS } from './corpus/project.js';

const verdicts = readJson(VERDICTS);

for (const { name, files, module, bundlers, skips = {} } of CASES) {
  for (const [bundler, reason] of Object.entries(skips))
    test.skip(`${name} on ${bundler}: ${reason}`);

  test.concurrent(`the verdict on ${name} is right`, async ({ expect, onTestFinished }) => {
    const folder = scratchFolder(onTestFinished);
    const config = join(folder, 'config.cjs');
    writeFileSync(config, module);
    symlinkSync(PACKAGES, join(folder, 'node_modules'));
    const { problems } = await checkPlugin({ files, config, bundlers, timeout: 120_000 });

    const failedOn = (bundler) =>
      problems
        .filter((it) => it.bundler === bundler)
        .flatMap(({ check, alsoFails = [] }) => [check, ...alsoFails])
        .sort();
    const found = Object.fromEntries(bundlers.map((bundler) => [bundler, failedOn(bundler)]));
    expect(found, JSON.stringify(problems, null, 2)).toEqual(verdicts[name]);
    // The extractors are sound, and only carry the stylesheets of others.
    expect(problems.filter(({ plugin = '' }) => plugin.includes('Extract'))).toEqual([]);
  });
}
