import { loadOwnConfig } from '../check/own-config';
import { serve } from './session/serve';
import { conventions, loadBundler } from './bundlers/find';

serve({
  bundler: loadBundler,
  ownConfig: (own, { name }, { driver }) =>
    loadOwnConfig(own, conventions[name], driver === 'run' ? 'run' : 'watch'),
});
