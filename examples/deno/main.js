// deno run --allow-read --allow-write main.js SAMPLES.csv COLUMN
/* global Deno */
import { crossValidate, formatVariogram, gridAround, kriging } from 'aquifold';
import { readTable, toSamples } from 'aquifold/io';
import { estimateFigure, renderPng } from 'aquifold/plot';

const [path, value] = Deno.args;
const samples = toSamples(await readTable(await Deno.readFile(path), { name: path }), { value });
const model = kriging(samples);
console.log(formatVariogram(model.variogram, { digits: 4 }));
console.log(`RMSE ${crossValidate(samples, { variogram: model.variogram }).rmse}`);

const targets = gridAround(samples);
const figure = estimateFigure({ samples, targets, prediction: model.predict(targets), name: value });
await Deno.writeFile('map.png', await renderPng(figure));
