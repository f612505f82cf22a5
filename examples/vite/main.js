import { estimateFigure, renderSvg } from 'aquifold/plot';

// Synthetic wells.
const samples = { x: [0, 90, 20, 70, 45], y: [0, 10, 60, 70, 35], values: [12.1, 10.4, 13.0, 11.2, 11.9] };

// A worker keeps the page responsive, however long the work takes.
const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
worker.onmessage = ({ data: { targets, prediction } }) => {
  const figure = estimateFigure({ samples, targets, prediction, name: 'Head (m)', contours: true });
  document.querySelector('figure').innerHTML = renderSvg(figure);
};
worker.postMessage(samples);
