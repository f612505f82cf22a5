// workerd imports model.bin as it is. For Deno, Bun and Node, package.json puts this module in its place.
import { readFileSync } from 'node:fs';

export default readFileSync(new URL('model.bin', import.meta.url));
