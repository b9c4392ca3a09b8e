import 'server-only';

/** Stands for a secret of the server, such as the password of a database. */
const STORE_KEY = 'the-key-of-the-store';
const stores = new Map([[STORE_KEY, { notes: ['Buy milk', 'Water the plants'], likes: 0 }]]);

export async function openStore(): Promise<{ notes: string[]; likes: number }> {
  return stores.get(STORE_KEY)!;
}
