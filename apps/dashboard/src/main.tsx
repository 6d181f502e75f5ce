import { mount } from '#views/mount.js';
import { App } from './app.js';

// A file that misses its drop zone would otherwise replace the page, and the form with it.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());

mount(<App />);
