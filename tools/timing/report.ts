import { ensure } from '../../core/helpers/values';
import { byTime, Ledger, type Interval } from './ledger';

/** The JSON report. Times are in milliseconds. */
export interface TimingReport {
  /** The report's format. Within one version, fields are only ever added. */
  version: 1;
  /** Wall time from the start of the build to its end. */
  totalMs: number;
  /** The plugins, with the slowest first. */
  plugins: {
    /**
     * The name of the plugin's class or function, or else of its taps, or else its place in the
     * list.
     */
    name: string;
    /** The time of all its taps, summed. In a first build, also that of `apply`. */
    ms: number;
    /** Wall time during which at least one of its taps was running. */
    wallMs: number;
    /** Summed time by hook, slowest first. */
    hooks: { name: string; ms: number; calls: number }[];
  }[];
  /** The loaders, with the slowest first. */
  loaders: {
    /** The name of the loader's package, file or plugin. */
    name: string;
    /** The time of all its calls, summed. Calls overlap, so this can exceed `totalMs`. */
    ms: number;
    /** Wall time during which at least one of its calls was running. */
    wallMs: number;
    /** Calls of its pitch and its normal function. */
    calls: number;
    /** Its slowest resources, relative to the compiler's context. */
    topResources: { resource: string; ms: number }[];
  }[];
  /** What cannot be measured, and why. */
  unmeasured: { name: string; reason: string }[];
}

/** A report, and when each of its rows was busy. */
export interface Measured {
  readonly title: string;
  readonly report: TimingReport;
  readonly busy: ReadonlyMap<object, Interval[]>;
}

/** All that is measured of one build. */
export class Books {
  start = performance.now();
  readonly #ledgers = { plugin: new Map<string, Ledger>(), loader: new Map<string, Ledger>() };

  ledger(kind: 'plugin' | 'loader', name: string): Ledger {
    return ensure(this.#ledgers[kind], name, () => new Ledger());
  }

  close(
    title: string,
    unmeasured: ReadonlyMap<string, string>,
    topResources: number,
    nameLoader: (row: string) => string,
  ): Measured {
    const totalMs = round(performance.now() - this.start);
    const busy = new Map<object, Interval[]>();
    const rows = <Rest>(
      kind: 'plugin' | 'loader',
      rest: (parts: ReturnType<Ledger['parts']>) => Rest,
    ): ({ name: string; ms: number; wallMs: number } & Rest)[] =>
      Array.from(this.#ledgers[kind], ([name, ledger]) => {
        const parts = ledger.parts();
        const intervals = ledger.busy(this.start);
        const ms = round(sum(parts.map((part) => part.ms)));
        const wallMs = round(sum(intervals.map(([start, end]) => end - start)));
        const row = {
          name: kind === 'loader' ? nameLoader(name) : name,
          ms,
          wallMs,
          ...rest(parts),
        };
        busy.set(row, intervals);
        return row;
      }).sort(byTime);

    const report: TimingReport = {
      version: 1,
      totalMs,
      plugins: rows('plugin', (parts) => ({
        hooks: parts.map((part) => ({ ...part, ms: round(part.ms) })),
      })),
      loaders: rows('loader', (parts) => ({
        calls: sum(parts.map((part) => part.calls)),
        topResources: parts
          .slice(0, topResources)
          .map(({ name, ms }) => ({ resource: name, ms: round(ms) })),
      })),
      unmeasured: [...unmeasured.keys()]
        .sort()
        .map((name) => ({ name, reason: unmeasured.get(name)! })),
    };
    return { title, report, busy };
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function round(ms: number): number {
  return Math.round(ms * 1000) / 1000;
}
