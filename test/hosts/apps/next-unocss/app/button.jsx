'use client';

export function Button() {
  return <button className="w-222px">On the client</button>;
}
