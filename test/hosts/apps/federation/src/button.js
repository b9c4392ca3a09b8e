import 'virtual:tones.css';

export { default as tones, useState } from 'virtual:tones';
export const button = Object.assign(document.createElement('button'), { className: tone('blue') });
