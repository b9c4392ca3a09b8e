'use client';
import { useState } from 'react';
import tones from 'virtual:tones';

export function Counter() {
  const [count, setCount] = useState(0);
  return (
    <button className={tone('blue')} onClick={() => setCount(count + 1)}>
      {tones.join()} {count}
    </button>
  );
}
