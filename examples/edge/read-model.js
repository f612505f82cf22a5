// Deno, Bun and Node read the file.
import { readFileSync } from 'node:fs';

export default readFileSync(new URL('model.bin', import.meta.url));
