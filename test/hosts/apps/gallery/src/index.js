import 'uno.css';
import { parts } from './parts.js';

document.title = globalThis.RELEASE;
const show = () => (document.body.innerHTML = parts);
show();
globalThis.loadLazy = async () =>
  (document.getElementById('lazy').className = (await import('./lazy.js')).look);
import.meta.webpackHot?.accept('./parts.js', show);
