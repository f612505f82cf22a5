/** The sine and cosine of an angle in degrees. A series gives the same bits in every engine, as Math.sin does not. */
export function sineAndCosine(degrees: number): [number, number] {
  const quarters = Math.round(degrees / 90);
  const angle = ((degrees - 90 * quarters) * Math.PI) / 180;
  let [sine, cosine] = [0, 0];
  for (let k = 0, term = 1; k < 20; k += 2) {
    cosine += term;
    sine += term *= angle / (k + 1);
    term *= -angle / (k + 2);
  }
  for (let turn = 0; turn < (quarters & 3); turn++) [sine, cosine] = [cosine, -sine];
  return [sine, cosine];
}
