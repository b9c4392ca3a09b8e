/**
 * Compilers that read each other's records can keep each other's modules in the build for ever: the
 * server imports an action since the client has an island, and the other way round. So when a
 * compiler's sources change its records, it declares a reset. Each compiler that reads it then starts
 * again from the base records, as a clean build does. Until it has, others see only its base.
 */
import { sharedByCopies } from '../helpers/shared';
import { reachable } from '../helpers/values';

const clock = sharedByCopies('groundingClock', () => ({ time: 0 }));

export class Grounding {
  #resetAt = 0;
  #groundedAt = 0;

  /** `sources` gives the compilers whose records this one's derived modules may have read. */
  constructor(private readonly sources: () => Iterable<Grounding>) {}

  /** Whether its dependent modules were found after the last reset that can have reached them. */
  get isGrounded(): boolean {
    const reached = reachable<Grounding>([this], (it) => it.sources());
    return [...reached].every((it) => it === this || it.#resetAt <= this.#groundedAt);
  }

  declareReset(): void {
    this.#resetAt = ++clock.time;
  }

  /** To be called when it starts from its base records. */
  ground(): void {
    this.#groundedAt = clock.time;
  }
}
