// A long life in a small runtime. It runs in Node and in workerd, so it uses nothing of either.
const memories = [];
const { Instance } = WebAssembly;
WebAssembly.Instance = function (...given) {
  const instance = new Instance(...given);
  if (instance.exports.memory) memories.push(instance.exports.memory);
  return instance;
};

/** Of every instance of the binary that there has been. */
export const binaryBytes = () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);

const variogram = [{ type: 'exponential', sill: 1, range: 30 }];
const x = Float64Array.from({ length: 20 }, (_, i) => (i * 37) % 101);
const y = Float64Array.from(x, (_, i) => (i * 53) % 97);

/** Each model has its own number as the value of its first sample. Every other one is local. */
export const modelOf = ({ kriging }, number) =>
  kriging({ x, y, values: x.map((at) => at + number) }, { variogram, neighbors: number % 2 ? 8 : undefined });
const isRight = (model, number) =>
  Math.abs(model.predict({ x: [x[0], 50], y: [y[0], 50] }).estimate[0] - number) < 1e-6;

/** Returns how many rounds gave the right answer. */
export function fitAndPredict(aquifold, first, count) {
  let right = 0;
  for (let number = first; number < first + count; number++) right += isRight(modelOf(aquifold, number), number);
  return right;
}

/** Returns how many of the models, all alive at once, are right in each of two passes. */
export function useTogether(models) {
  return [0, 1].map(() => models.filter(isRight).length);
}
