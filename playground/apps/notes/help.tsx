import type { ReactNode } from 'react';

export default function Help(): ReactNode {
  return <p>Clicks are counted in the browser, and likes on the server.</p>;
}
