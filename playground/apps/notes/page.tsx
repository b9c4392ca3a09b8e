import type { ReactNode } from 'react';
import { addNote } from './add-note.ts';
import { Counter } from './counter.tsx';
import './page.css';
import { openStore } from './store.ts';

export default async function Page(): Promise<ReactNode> {
  const { notes } = await openStore();
  return (
    <html lang="en">
      <head>
        <title>Notes</title>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <h1>Notes from the server</h1>
        <ul>
          {notes.map((note, index) => (
            <li key={index}>{note}</li>
          ))}
        </ul>
        <form action={addNote}>
          <input name="text" aria-label="A new note" required />
          <button>Add</button>
        </form>
        <Counter />
      </body>
    </html>
  );
}
