import { View, type Transition } from 'page-transitions';
import { failure, showFrame } from './layout.ts';

showFrame();

/** A view that fades, loads its content on demand, and logs each of its steps. */
export abstract class PageView extends View {
  abstract load(): Promise<{ default(): Node[] }>;

  override get transition(): Transition {
    const fade = (step: string, opacity: number[]) => (element: HTMLElement, done: () => void) => {
      this.#log(step);
      element.animate({ opacity }, 200).onfinish = done;
    };
    return { in: fade('in', [0, 1]), out: fade('out', [1, 0]) };
  }

  override onEnter(): void {
    this.#log('onEnter');
    void this.load().then(
      (content) => this.element.append(...content.default()),
      () => this.element.append(failure()),
    );
  }

  override onEnterCompleted(): void {
    this.#log('onEnterCompleted');
  }

  override onLeave(): void {
    this.#log('onLeave');
  }

  override onLeaveCompleted(): void {
    this.#log('onLeaveCompleted');
  }

  #log(step: string): void {
    console.debug(`${this.element.getAttribute('loader-view')} ${step}`);
  }
}
