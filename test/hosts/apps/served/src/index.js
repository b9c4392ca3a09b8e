import tones from 'virtual:tones';
import 'virtual:tones.css';
import { look } from './look.js';

const [title, button] = ['h1', 'button'].map((tag) =>
  document.body.appendChild(document.createElement(tag)),
);
const show = () => Object.assign(title, { className: look, textContent: tones.join() });
show();
button.textContent = 'load';
button.onclick = async () => (button.className = (await import('./lazy.js')).look);
import.meta.webpackHot.accept(['virtual:tones', './look.js'], show);
