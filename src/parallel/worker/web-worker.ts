import { serve } from './serve.js';

const listen = serve((reply) => postMessage(reply));
addEventListener('message', ({ data }) => listen(data));
