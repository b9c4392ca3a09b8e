/** The process that builds with a project's own configuration. */
import { serve } from '../testing/session/serve';
import { conventions } from './bundlers/conventions';
import { FRAMEWORKS } from './frameworks/all';
import { loadOwnConfig } from './own-config';
import type { OwnConfig } from './types';

serve(({ name }, plan) => {
  const { own } = plan.config as { own: OwnConfig };
  const how = plan.how === 'run' ? 'run' : 'watch';
  const loadFile = async () => ({ config: await loadOwnConfig(own, conventions[name], how) });
  const framework = FRAMEWORKS.find((it) => it.package === own.framework);
  return framework ? framework.load(own, plan, loadFile) : loadFile();
});
