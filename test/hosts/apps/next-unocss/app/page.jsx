import { Button } from './button.jsx';

export default function Page() {
  return (
    <main>
      <h1 className="w-111px">On the server</h1>
      <Button />
    </main>
  );
}
