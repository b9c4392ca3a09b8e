const COLOURS = { red: 31, green: 32, bold: 1 };
const CLEAR_LINE = '\r\u001b[2K';
const TICK_MS = 1000;

export type Paint = (style: keyof typeof COLOURS, text: string) => string;

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isColourful =
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb');
  return (style, text) => (isColourful ? `\u001b[${COLOURS[style]}m${text}\u001b[0m` : text);
}

/** One line on a terminal that says what is being done. Elsewhere it shows nothing. */
export class Progress {
  readonly #started = Date.now();
  readonly #timer = setInterval(() => this.#draw(), TICK_MS).unref();
  #doing = '';

  constructor(private readonly stream: NodeJS.WriteStream | undefined) {}

  show(doing: string): void {
    this.#doing = doing;
    this.#draw();
  }

  end(): void {
    clearInterval(this.#timer);
    this.show('');
  }

  #draw(): void {
    if (!this.stream?.isTTY) return;
    const seconds = Math.round((Date.now() - this.#started) / 1e3);
    const width = (this.stream.columns || 80) - 1;
    const line = (this.#doing && `${seconds} s  ${this.#doing}`).slice(0, width);
    const isPlain = process.env.NO_COLOR || process.env.TERM === 'dumb';
    this.stream.write(isPlain ? `\r${line.padEnd(width)}\r` : CLEAR_LINE + line);
  }
}
