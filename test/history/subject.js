// A watching compiler on a persistent cache, in a process of its own. It builds on each message.
import { createProject } from 'ploadin/testing';
import { historyConfig } from './config.js';

const { bundler, folder, setting } = JSON.parse(process.argv[2]);
const state = {};
const config = (_name, { exports }) => historyConfig(setting, state, exports);
let project;

process.on('message', async ({ key, changes }) => {
  state.key = key;
  const isFirst = !project;
  project ??= await createProject(bundler, { files: changes, folder, config });
  const hasEdits = !isFirst && Object.keys(changes).length > 0;
  const { assets, errors } = await (hasEdits ? project.edit(changes) : project.build());
  process.send({ assets, errors });
});
process.on('disconnect', () => project?.close());
