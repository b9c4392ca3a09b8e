import { createRoot } from 'react-dom/client';
import 'virtual:tones.css';
import { App } from './app.jsx';

createRoot(document.getElementById('root')).render(<App />);
