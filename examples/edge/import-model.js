// workerd has no files, and imports the bytes. For other runtimes, package.json picks read-model.js instead.
export { default } from './model.bin';
