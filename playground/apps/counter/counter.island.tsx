import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { add } from './count.actions.ts';

export default function Counter({ step }: { step: number }): VNode {
  const [total, setTotal] = useState<number>();
  return <button onClick={async () => setTotal(await add(step))}>{total ?? `Add ${step}`}</button>;
}
