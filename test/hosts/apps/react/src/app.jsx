import { useState } from 'react';
import tones from 'virtual:tones';
import { Title } from './title.jsx';

export function App() {
  const [count, setCount] = useState(0);
  return (
    <main>
      <Title>{tones.join()}</Title>
      <button className={tone('blue')} onClick={() => setCount(count + 1)}>
        {count}
      </button>
    </main>
  );
}
