import tones, { Counter } from 'virtual:tones';

export default function Page() {
  return (
    <main>
      <h1 className={tone('red')}>{tones.join()}</h1>
      <Counter />
    </main>
  );
}
