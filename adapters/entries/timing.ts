import '../platform';

export { TimeAnalyticsPlugin } from '../../core/timing/plugin';
export type { TimingOptions } from '../../core/timing/options';
export type { TimingReport } from '../../core/timing/report';
