/** A two-way table of ids and objects that keeps no object alive and hands out no id twice. */
export class WeakIds<Item extends object> {
  readonly #items = new Map<number, WeakRef<Item>>();
  readonly #collected = new FinalizationRegistry<number>((id) => {
    if (!this.item(id)) this.#items.delete(id);
  });
  #ids = new WeakMap<Item, number>();
  #lastId = 0;

  item(id: number): Item | undefined {
    return this.#items.get(id)?.deref();
  }

  id(item: Item): number | undefined {
    return this.#ids.get(item);
  }

  add(item: Item): number {
    const id = this.#lastId + 1;
    this.setItem(id, item);
    this.setId(id, item);
    return id;
  }

  setItem(id: number, item: Item): void {
    this.#reserve(id);
    this.#items.set(id, new WeakRef(item));
    this.#collected.register(item, id);
  }

  setId(id: number, item: Item): void {
    this.#reserve(id);
    this.#ids.set(item, id);
  }

  remove(item: Item): boolean {
    const id = this.id(item);
    if (id !== undefined && this.item(id) === item) this.#items.delete(id);
    return this.#ids.delete(item);
  }

  clear(): void {
    this.#items.clear();
    this.#ids = new WeakMap();
  }

  #reserve(id: number): void {
    if (!Number.isSafeInteger(id) || id < 1) {
      throw new RangeError(`[InstanceManager] ${id} is not an id. Use a whole number from 1 up.`);
    }
    this.#lastId = Math.max(this.#lastId, id);
  }
}
