'use server';
import { openStore } from './store.ts';

export async function addNote(form: FormData): Promise<void> {
  const text = String(form.get('text') ?? '').trim();
  if (text) (await openStore()).notes.push(text);
}
