// Loaded before a short run of the command. Most end before V8's optimized code would be ready, so making it only takes
// a core from the other tests. What runs long is still optimized. Later versions of V8 have other flags.
if (process.versions.node.startsWith('20.'))
  require('node:v8').setFlagsFromString('--interrupt-budget=2000000 --wasm-tiering-budget=30000000');
