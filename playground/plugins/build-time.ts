import { Ploadin, type Build } from 'ploadin';

/** Logs how long each build took. It goes to the terminal, so that the output stays the same. */
export class BuildTimePlugin extends Ploadin {
  override setup({ bundler, logger, onStart, onEnd }: Build): void {
    let start = 0;
    onStart(() => (start = performance.now()));
    onEnd(({ stats }) => {
      const outcome = stats.hasErrors() ? 'failed after' : 'built in';
      logger.info(`${bundler.name} ${outcome} ${Math.round(performance.now() - start)} ms`);
    });
  }
}
