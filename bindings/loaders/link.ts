import { linkedAtStart, names } from '../../build/binary.js';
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
 * it has them all, under their names too. In the main entry it starts with the root module, and scripts/link-modules.js
 * turns each `core.name` into `core.link(module)[number]`.
 */
export function instantiate(): Core {
  const linked = new Set<BinaryModule>();
  const core = { link } as unknown as Core & WebAssembly.ModuleImports;

  function link(module: BinaryModule): Core {
    if (linked.has(module)) return core;
    if (module.parent) link(module.parent);
    Object.assign(core, new WebAssembly.Instance(compiled(module), { '': core }).exports);
    linked.add(module);
    return core;
  }

  linkedAtStart.forEach(link);
  names.forEach((name, number) => (core[name] = core[number]));
  return core;
}
