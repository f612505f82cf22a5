// Optimizes the compiled program for the size that it has after gzip. The compiler's own -O3 copies functions into
// every caller, hot or cold, and keeps repeated expressions in locals, which costs a tenth more and gains little. Where
// a call is hot, the source says so with `@inline` or `inline.always`.
import { markOverrides } from './split-binary.js';

/** A new object is zeroed, but its constructor starts by setting each field of its class, to zero for the most part. */
function dropZeroing(binaryen, module) {
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    if (!name.endsWith('#constructor')) continue;
    const alreadySet = new Set();
    binaryen.getExpressionInfo(body).children?.forEach((statement, place) => {
      const { target, operands } = binaryen.getExpressionInfo(statement);
      if (!target?.startsWith?.(name.replace(/constructor$/, 'set:')) || alreadySet.has(target)) return;
      alreadySet.add(target);
      if (/^\(\w+\.const 0\)/.test(binaryen.emitText(operands[1])))
        binaryen.Block.setChildAt(body, place, module.nop());
    });
  }
}

/** A transform for the compiler, which asconfig.json tells not to optimize. */
export class Optimize {
  afterParse() {
    const { options, module } = this.program;
    // The code is still generated for an optimizer.
    options.optimizeLevelHint = 3;
    // The scalar exp, log and pow without tables, which do not compress. Hot loops use the vector ones anyway.
    options.shrinkLevelHint = 1;
    // A runtime of one's own is taken for a garbage collector, for which every function would keep a shadow stack.
    module.useShadowStack = false;
    options.stackSize = 0;
  }

  afterCompile(module) {
    const { binaryen } = this;
    const keepApart = (pattern) => {
      binaryen.setPassArgument('no-inline', pattern);
      module.runPasses(['no-inline']);
    };
    // Otherwise every constructor holds copies of the allocator.
    ['*memory/runtime/allocate', '*__new', '*.zeros', '*.uninitialized', '*#clone'].forEach(keepApart);
    markOverrides(binaryen, module, keepApart);
    dropZeroing(binaryen, module);
    binaryen.setOptimizeLevel(2);
    binaryen.setShrinkLevel(0);
    binaryen.setZeroFilledMemory(true);
    binaryen.setAlwaysInlineMaxSize(12);
    binaryen.setOneCallerInlineMaxSize(200);
    // Getters and setters go first, so that the optimizer sees through them from its first pass.
    module.runPasses(['remove-unused-module-elements', 'inlining']);
    module.optimize();
  }
}
