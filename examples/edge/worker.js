// Serves estimates and map tiles from a saved model, and fits small samples that are posted to it.
import { loadModel } from 'aquifold';
import { createHandler } from 'aquifold/map';
import saved from '#model';

const color = { scheme: 'blues', domain: [20, 100] };
export default { fetch: createHandler(loadModel(saved), { color, fit: true }) };
