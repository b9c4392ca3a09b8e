const COLOURS = { red: 31, green: 32, bold: 1 };
const CLEAR_LINE = '\r\u001b[2K';
const TICK_MS = 1000;
const LONGEST_SILENCE_MS = 30_000;

export type Paint = (style: keyof typeof COLOURS, text: string) => string;

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isColourful =
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  return (style, text) => (isColourful ? `\u001b[${COLOURS[style]}m${text}\u001b[0m` : text);
}

/** Says what is being done: in one line on a terminal, and elsewhere in a line for each step. */
export class Progress {
  readonly #started = Date.now();
  readonly #timer = setInterval(() => this.#tick(), TICK_MS).unref();
  #doing = '';
  #loggedAt = 0;

  constructor(private stream: NodeJS.WriteStream | undefined) {}

  show(doing: string): void {
    this.#doing = doing;
    if (this.stream?.isTTY) this.#draw(this.#line);
    else this.#log();
  }

  /** Prints text that stays. */
  print(text: string): void {
    this.#draw('');
    this.stream?.write(`${text}\n`);
  }

  end(): void {
    clearInterval(this.#timer);
    this.#draw('');
    this.stream = undefined;
  }

  get #line(): string {
    return `${Math.round((Date.now() - this.#started) / 1e3)} s  ${this.#doing}`;
  }

  #tick(): void {
    if (this.#doing && (this.stream?.isTTY || Date.now() - this.#loggedAt >= LONGEST_SILENCE_MS))
      this.show(this.#doing);
  }

  #log(): void {
    this.#loggedAt = Date.now();
    this.stream?.write(`${this.#line}\n`);
  }

  #draw(text: string): void {
    if (!this.stream?.isTTY) return;
    const width = (this.stream.columns || 80) - 1;
    const line = text.slice(0, width);
    const isPlain = process.env.NO_COLOR || process.env.TERM === 'dumb';
    this.stream.write(isPlain ? `\r${line.padEnd(width)}\r` : CLEAR_LINE + line);
  }
}
