import { loadOwnConfig } from '../../core/command/own-config';
import { serve } from '../../core/testing/session/serve';
import { conventions, loadBundler } from '../kit';

serve({
  bundler: loadBundler,
  ownConfig: (own, { name }, { driver }) =>
    loadOwnConfig(own, conventions[name], driver === 'run' ? 'run' : 'watch'),
});
