'use client';
import { lazy, Suspense, useActionState, useState, type ReactNode } from 'react';
import './counter.css';
import { like } from './like.ts';

const Help = lazy(() => import('./help.tsx'));

export function Counter(): ReactNode {
  const [count, setCount] = useState(0);
  const [showsHelp, setShowsHelp] = useState(false);
  const [likes, addLike] = useActionState(like, 0);
  return (
    <section className="counter">
      <button id="count" onClick={() => setCount(count + 1)}>
        Clicks: {count}
      </button>
      <form action={addLike}>
        <button id="like">Likes: {likes}</button>
      </form>
      <button id="help" onClick={() => setShowsHelp(true)}>
        Help
      </button>
      <Suspense>{showsHelp && <Help />}</Suspense>
    </section>
  );
}
