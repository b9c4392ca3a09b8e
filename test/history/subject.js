// A watching compiler on a persistent cache, in a process of its own. It builds on each message.
import { isDeepStrictEqual } from 'node:util';
import { createProject } from 'ploadin/testing';
import { historyConfig } from './config.js';

const { bundler, folder, setting } = JSON.parse(process.argv[2]);
const state = {};
const config = (_name, project) => historyConfig(setting, state, project);
let project;
let last;

process.on('message', async ({ key, choices, changes }) => {
  const isNewState = !isDeepStrictEqual(state, { key, choices });
  Object.assign(state, { key, choices });
  const isFirst = !project;
  project ??= await createProject(bundler, { files: changes, folder, config });
  const edited = isFirst ? last : await project.edit(changes);
  // An edit of files that are not watched gives the last build.
  last = edited === last && isNewState ? await project.build() : edited;
  process.send({ assets: last.assets, errors: last.errors });
});
process.on('disconnect', () => project?.close());
