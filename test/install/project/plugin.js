import { loadModel } from 'ossature/import';
import url from './plain.glb?model';

const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onerror = ({ message }) => console.error(`The worker failed: ${message}`);
worker.onmessage = async ({ data }) => (globalThis.result = [(await loadModel(url)).bounds.max[1], data]);
