import * as remote from 'remote/button';
import tones, { useState } from 'virtual:tones';
import 'virtual:tones.css';

const title = Object.assign(document.createElement('h1'), {
  className: tone('red'),
  textContent: [...remote.tones, ...tones].join(),
  title: useState === remote.useState ? 'one copy' : 'two copies',
});
document.body.append(title, remote.button);
