import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { createProject } from 'ploadin/testing';
import { expect, onTestFinished, test, vi } from 'vitest';

test('a temporary folder that cannot be removed is named', async () => {
  const project = await createProject('webpack', { files: {}, config: () => ({}) });
  // Permissions do not stop root, and only Windows locks files.
  vi.spyOn(fs, 'rmSync').mockImplementation(() => {
    throw new Error('EBUSY');
  });
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => (vi.restoreAllMocks(), syncBuiltinESMExports()));
  await project.close();
  expect(warn.mock.calls).toEqual([
    [expect.stringContaining(`${project.folder.replace(/[\\/]in[\\/].*/, '')} is left (EBUSY)`)],
  ]);
});
