/**
 * Rsbuild calls its plugins' hooks around a build only from its own `build()`. So that runs, and is
 * held up twice: when it has the configurations, and when it starts the compiler.
 */
import type { Config } from '../../testing/bundlers/types';
import type { Handler, Runner } from '../../testing/session/compiler';

type Hook<Argument> = (tap: { order: 'post'; handler(argument: Argument): unknown }) => void;

export interface RsbuildInstance {
  readonly context: { readonly rootPath: string };
  build(options: { watch: boolean }): Promise<{ close(): Promise<void> }>;
  readonly modifyEnvironmentConfig: Hook<{ output: { distPath: string | { root: string } } }>;
  readonly onBeforeCreateCompiler: Hook<{ bundlerConfigs: Config[] }>;
  readonly onAfterCreateCompiler: Hook<{ compiler: Runner }>;
}

interface StartedBuild {
  readonly configs: Config[];
  createCompiler(configs: readonly Config[]): Promise<Runner>;
}

export function startBuild(instance: RsbuildInstance, watch: boolean): Promise<StartedBuild> {
  const [configured, resumed, started] = [gate<Config[]>(), gate<void>(), gate<Runner>()];
  instance.onBeforeCreateCompiler({
    order: 'post',
    handler({ bundlerConfigs }) {
      configured.open(bundlerConfigs);
      return resumed.promise;
    },
  });
  instance.onAfterCreateCompiler({
    order: 'post',
    handler: ({ compiler }) => takeOver(compiler, building, started.open),
  });
  const building = instance.build({ watch });
  const failure = building.then(() => new Promise<never>(() => {}));
  failure.catch(() => {});

  return Promise.race([configured.promise, failure]).then((configs) => ({
    configs,
    createCompiler(prepared) {
      prepared.forEach((config, index) => Object.assign(configs[index]!, config));
      resumed.open();
      return Promise.race([started.promise, failure]);
    },
  }));
}

/** When Rsbuild starts the compiler, `onStart` gets it instead, for the kit to start. */
function takeOver(
  compiler: Runner,
  building: ReturnType<RsbuildInstance['build']>,
  onStart: (runner: Runner) => void,
): void {
  const [run, watch] = [compiler.run.bind(compiler), compiler.watch.bind(compiler)];
  const hand = (rsbuildsHandler?: Handler): void => {
    Object.assign(compiler, { run, watch });
    onStart({
      compilers: compiler.compilers ?? [compiler as never],
      run: (handler) =>
        run((...result) => {
          handler(...result);
          rsbuildsHandler!(...result);
        }),
      watch: (options, handler) =>
        watch(compiler.compilers ? options : [options].flat()[0]!, handler),
      close(callback) {
        // A build with errors rejects, and the kit has those errors already.
        building
          .then(
            (result) => result.close(),
            () => {},
          )
          .then(() => callback(), callback);
      },
    });
  };
  Object.assign(compiler, { run: hand, watch: () => hand() });
}

function gate<Value>(): { promise: Promise<Value>; open(value: Value): void } {
  let open!: (value: Value) => void;
  return { promise: new Promise<Value>((resolve) => (open = resolve)), open };
}
