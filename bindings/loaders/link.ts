import { linkedAtStart } from '../../build/binary.js';
import type { Core } from '../../build/core.js';
import { AquifoldError } from '../error.js';
import type { BinaryModule } from './inline.js';

/**
 * A new instance of the binary, with a memory of its own. From the source, it has every module. In the main entry it
 * starts with the root, and scripts/link-modules.js turns each `core.name` of another into `core.link(module).name`.
 */
export function instantiate(): Core {
  const linked = new Set<BinaryModule>();
  const core = { link } as unknown as Core & WebAssembly.ModuleImports;

  function link(module: BinaryModule): Core {
    if (linked.has(module)) return core;
    const { compiled, parent } = module;
    if ('failure' in compiled) {
      throw new AquifoldError(
        'unsupported',
        `The WebAssembly binary did not compile (${String(compiled.failure)}). Aquifold needs WebAssembly SIMD, and a page with a Content Security Policy must allow 'wasm-unsafe-eval'.`,
        { cause: compiled.failure },
      );
    }
    if (parent) link(parent);
    Object.assign(core, new WebAssembly.Instance(compiled, { '': core }).exports);
    linked.add(module);
    return core;
  }

  linkedAtStart.forEach(link);
  return core;
}
