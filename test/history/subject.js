// A watching compiler on a persistent cache, in a process of its own. It builds on each message.
import { createProject } from 'ploadin/testing';
import { historyConfig } from './config.js';

const { bundler, folder, setting } = JSON.parse(process.argv[2]);
const state = {};
const config = (_name, { exports }) => historyConfig(setting, state, exports);
let project;
let last;

process.on('message', async ({ key, changes }) => {
  const isNewKey = state.key !== key;
  state.key = key;
  const isFirst = !project;
  project ??= await createProject(bundler, { files: changes, folder, config });
  const edited = isFirst ? last : await project.edit(changes);
  // An edit of files that are not watched gives the last build.
  last = edited === last && isNewKey ? await project.build() : edited;
  process.send({ assets: last.assets, errors: last.errors });
});
process.on('disconnect', () => project?.close());
