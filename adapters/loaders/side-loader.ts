export { pick as default, pitch } from '../../core/loader/side-modules';
export const raw = true;
