import { pluginName, type AnyPlugin } from '../taps/stand-in';

/** What a plugin's user knows it by: its class, or else its own taps, or else its place. */
export class PluginName {
  readonly #declared: string | undefined;
  #tap: { name: string; depth: number } | undefined;
  #isApplied = false;

  constructor(
    plugin: AnyPlugin,
    private readonly place: string,
  ) {
    const { name } = plugin as { name?: unknown };
    this.#declared = pluginName(plugin) ?? (typeof name === 'string' && name ? name : undefined);
  }

  get value(): string {
    return this.#declared ?? this.#tap?.name ?? this.place;
  }

  /** The taps of a helper that it applies are made from deeper in the stack than its own. */
  noteTap(name: string): void {
    if (this.#declared || this.#isApplied || !name) return;
    const depth = stackDepth();
    if (!this.#tap || depth < this.#tap.depth) this.#tap = { name, depth };
  }

  noteApplied(): void {
    this.#isApplied = true;
  }
}

function stackDepth(): number {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return String(stack).split('\n').length;
}
