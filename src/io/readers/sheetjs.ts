// SheetJS's reader. It is built into one file of its own, since the package installs 8 MB.
export { read } from '@e965/xlsx';
