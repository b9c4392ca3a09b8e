// Has no `pitch`: with one, rspack 2.3 brings every module into JavaScript, filtered or not.
import '../shared/platform';

export { loader as default } from '../../core/instance/as-loader';
// Bytes, so that content which is passed on stays the same.
export const raw = true;
