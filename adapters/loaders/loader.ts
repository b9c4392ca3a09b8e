// Has no `pitch`: with one, rspack 2.3 brings every module into JavaScript, filtered or not.
import '../platform';

export { runLoader as default } from '../../core/instance/run';
export const raw = true;
