// Trigonometry from the four operations and square roots, which give the same bits in every engine, as Math's own
// functions do not. The binary cannot serve here: a layer places its tiles on the page, and only its workers hold one.

/** The Taylor series of a sine or cosine (sign −1) or of its hyperbolic twin (sign 1), for |x| up to about 10. */
function taylor(x: number, lowestPower: 0 | 1, sign: number): number {
  let sum = 1;
  for (let power = 50 + lowestPower; power > 1; power -= 2) sum = 1 + (sign * x * x * sum) / (power * (power - 1));
  return lowestPower ? x * sum : sum;
}

/** The inverse tangent (sign −1) or hyperbolic tangent (sign 1). The angle is halved until a short series will do. */
function inverseTangent(tangent: number, sign: number): number {
  let small = tangent;
  for (let halvings = 0; halvings < 6; halvings++) small /= 1 + Math.sqrt(Math.max(0, 1 - sign * small * small));
  let sum = 0;
  for (let power = 19; power > 0; power -= 2) sum = 1 / power + sign * small * small * sum;
  return 64 * small * sum;
}

export const sin = (angle: number): number => taylor(angle, 1, -1);
export const cos = (angle: number): number => taylor(angle, 0, -1);
export const sinh = (x: number): number => taylor(x, 1, 1);
export const atan = (tangent: number): number => inverseTangent(tangent, -1);
/** At ±1 it is large, and not infinite. */
export const atanh = (tangent: number): number => inverseTangent(tangent, 1);
export const hypot = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export function atan2(y: number, x: number): number {
  const acute = 2 * atan(y && y / (hypot(x, y) + Math.abs(x)));
  return x < 0 ? (y < 0 ? -Math.PI : Math.PI) - acute : acute;
}
