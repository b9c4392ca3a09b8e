import { createApp } from 'vue';
import 'virtual:tones.css';
import App from './App.vue';

createApp(App).mount(document.body.appendChild(document.createElement('div')));
