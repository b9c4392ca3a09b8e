import { PageView } from '../shared/page-view.ts';

export default class extends PageView {
  load = () => import(/* webpackChunkName: "packages-content" */ './packages.ts');
}
