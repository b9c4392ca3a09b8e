import { serve } from '../../core/testing/session/serve';
import { loadBundler } from '../kit';

serve({ bundler: loadBundler, ownConfig: async () => ({}) });
