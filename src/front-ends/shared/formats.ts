// What a file's name says of it.

export const PICTURES = ['.png', '.svg', '.html'];

export const extensionOf = (name: string): string => /(?<=[^\\/])\.[^.\\/]*$/.exec(name)?.[0].toLowerCase() ?? '';
export const isPicture = (name: string): boolean => PICTURES.includes(extensionOf(name));

const SIDECAR = /^(\.\w+)?(\.(prj|dbf|cpg|tfw|tiff?w|wld|msk|aux\.xml)|-wal)$/i;

/** Whether the other file is a sidecar of this one, as wells.dbf is of wells.shp. */
export function belongsWith(name: string, other: string): boolean {
  const own = name.replace(/\.gz$/i, '');
  const stem = own.replace(/\.\w+$/, '');
  const [, extension] = (other.startsWith(stem) && SIDECAR.exec(other.slice(stem.length))) || [undefined, '?'];
  return other !== name && (extension === undefined || stem + extension === own);
}
