'use server';
import { openStore } from './store.ts';

/** Only a client component imports this action. */
export async function like(): Promise<number> {
  return ++(await openStore()).likes;
}
