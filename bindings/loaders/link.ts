import { baseModule, byName } from '../../build/binary.js';
import type { Core } from '../../build/core.js';
import { AquifoldError } from '../error.js';
import type { BinaryModule } from './inline.js';

function compiled(module: BinaryModule): WebAssembly.Module {
  try {
    return (module.compiled ??= module.compile!());
  } catch (cause) {
    throw new AquifoldError(
      'unsupported',
      `The WebAssembly binary did not compile (${String(cause)}). Aquifold needs WebAssembly SIMD, and a page with a Content Security Policy must allow 'wasm-unsafe-eval'.`,
      { cause },
    );
  }
}

/**
 * A new instance of the binary, with a memory of its own. Modules export their functions by number. From the source,
 * it has them all, by name. In the main entry it starts with the root module, and scripts/link-modules.js turns each
 * `core.name` of another module into `core.link(module)[number]`.
 */
export function instantiate(): Core {
  const linked = new Map<BinaryModule, WebAssembly.Exports>();
  const shared = {};

  function link(module: BinaryModule): WebAssembly.Exports {
    if (!linked.has(module)) {
      module.parents.forEach(link);
      const { exports } = new WebAssembly.Instance(compiled(module), { '': shared });
      Object.assign(shared, exports);
      linked.set(module, exports);
    }
    return linked.get(module)!;
  }

  const core: Record<string, unknown> = { ...link(baseModule), link };
  for (const [module, names] of byName) names.forEach((name, number) => (core[name] = link(module)[number]));
  return core as unknown as Core;
}
