/** How one compiler waits for others. Time only ever turns a wait that cannot end into an error. */
import { pendingWorkOf } from '../bundler/pending-work';
import { whenIdle } from '../helpers/idle';
import { sharedByCopies } from '../helpers/shared';
import type { Progress } from './progress';

/** For how long a reader waits for a compiler to start, while no compiler that it knows is working. */
const LIMIT_SECONDS = 60;
const NOTICE_SECONDS = 5;

const HAS_NOT_STARTED =
  'it has not started, and may be waiting for the reader to end. Raise "parallelism", or name it in ' +
  `the reader's "dependencies". If it only starts late, set PLOADIN_WAIT_SECONDS to a longer wait.`;
const HAS_STOPPED =
  'it has stopped in the middle of its build. Look for a plugin or a host that makes it wait for the reader.';

interface Wait {
  readonly reader: Progress;
  /** The compilers that are not ready yet. */
  awaited(): Progress[];
  /** To be called when one of the reader's group has moved on. */
  look(): void;
  giveUp(): void;
}

const waits = sharedByCopies('waits', () => new Set<Wait>());

/** To be called whenever a compiler has moved on. */
export function announce(moved: Progress): void {
  const group = waits.size > 0 ? moved.group : [];
  for (const wait of [...waits]) if (group.includes(wait.reader)) wait.look();
}

/** Waits until `notReady` gives no compiler, apart from those that the reader has given up on. */
export async function waitFor(
  reader: Progress,
  plugin: string,
  notReady: () => Progress[],
): Promise<void> {
  const awaited = (): Progress[] => notReady().filter((it) => !reader.givenUpOn.has(it));
  if (awaited().length === 0) return;
  const compiler = reader.compiler!;
  const logger = compiler.getInfrastructureLogger(plugin);
  const tell = (level: 'log' | 'info'): void => {
    const names = awaited().map((it) => it.label + (it.isRunning ? '' : ', which has not started'));
    logger[level](
      `In ${reader.label}, the plugin waits for the records of ${names.join(' and ')}.`,
    );
  };
  tell('log');

  return new Promise((resolve) => {
    const seconds = Number(process.env.PLOADIN_WAIT_SECONDS) || LIMIT_SECONDS;
    const limit = setTimeout(() => giveUpOnLateStarts(reader), seconds * 1000).unref();
    const notice = setTimeout(tell, NOTICE_SECONDS * 1000, 'info').unref();
    const end = (): void => {
      for (const timer of [limit, notice]) clearTimeout(timer);
      for (const undo of undos) undo();
      waits.delete(wait);
      resolve();
    };
    const look = (): void => void (awaited().length === 0 ? end() : limit.refresh());
    const giveUp = (): void => {
      const late = awaited().filter(({ isRunning }) => !isRunning);
      for (const it of late.length > 0 ? late : awaited())
        reader.giveUpOn(it, it.isRunning ? HAS_STOPPED : HAS_NOT_STARTED);
      look();
    };
    const wait = { reader, awaited, look, giveUp };
    // A reader that gives up on a start goes on, and so frees those that wait for it in turn.
    const rank = (): number => (awaitsStart(wait) ? 1 : 2);
    const undos = [pendingWorkOf(compiler).pause(), whenIdle(giveUp, rank)];
    waits.add(wait);
  });
}

function awaitsStart({ awaited }: Wait): boolean {
  return awaited().some(({ isRunning }) => !isRunning);
}

/** All readers at once, or the first would make room for a compiler that the next then gets. */
function giveUpOnLateStarts({ group }: Progress): void {
  const all = [...waits].filter(({ reader }) => group.includes(reader));
  const isWorking = (it: Progress): boolean =>
    it.isRunning && !all.some(({ reader }) => reader === it);
  if (group.some(isWorking)) for (const wait of all) wait.look();
  else for (const wait of all.filter(awaitsStart)) wait.giveUp();
}
