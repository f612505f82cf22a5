// A PMTiles archive, version 3: PNG tiles in one file that any static host can serve by ranges of bytes.
import { gzipSync } from 'node:zlib';
import type { TileAddress } from '../../map/mercator.js';
import type { TileJson } from '../../map/server/tile-files.js';

export interface TileFile extends TileAddress {
  readonly bytes: Uint8Array;
}

/** A tile, or with a run of 0 a directory of further entries. */
interface Entry {
  readonly id: number;
  readonly run: number;
  readonly offset: number;
  readonly length: number;
}

const HEADER_BYTES = 127;
/** The header and the root must fit in 16 KB, which so many entries do even if they do not compress. */
const DIRECTORY_ENTRIES = 1500;
const [GZIP, UNCOMPRESSED, PNG] = [2, 1, 2];

/** A tile's position along the Hilbert curves of all zooms, one after another. */
function idOf({ z, x, y }: TileAddress): number {
  let id = 0;
  for (let half = 1; half < 1 << z; half *= 2) id += half * half;
  for (let half = (1 << z) >> 1; half > 0; half >>= 1) {
    const [east, south] = [x & half ? 1 : 0, y & half ? 1 : 0];
    id += half * half * ((3 * east) ^ south);
    if (!south) [x, y] = east ? [~y, ~x] : [y, x];
  }
  return id;
}

function encodeDirectory(entries: readonly Entry[]): Buffer {
  const numbers = [
    entries.length,
    ...entries.map(({ id }, i) => id - (entries[i - 1]?.id ?? 0)),
    ...entries.map(({ run }) => run),
    ...entries.map(({ length }) => length),
    // Zero says that an entry follows on from the one before.
    ...entries.map(({ offset }, i) => (i === 0 ? offset + 1 : 0)),
  ];
  const varint = (number: number): number[] =>
    number < 128 ? [number] : [128 + (number % 128), ...varint(Math.floor(number / 128))];
  return gzipSync(Uint8Array.from(numbers.flatMap(varint)));
}

function entriesOf(parts: readonly { id: number; bytes: Uint8Array }[], run: number): Entry[] {
  let end = 0;
  return parts.map(({ id, bytes: { length } }) => ({ id, run, length, offset: (end += length) - length }));
}

/** The archive's bytes, in parts. */
export function encodePmtiles(files: readonly TileFile[], description: TileJson): Uint8Array[] {
  const tiles = files.map((file) => ({ id: idOf(file), bytes: file.bytes })).sort((a, b) => a.id - b.id);
  const entries = entriesOf(tiles, 1);
  const leaves = [];
  for (let first = 0; entries.length > DIRECTORY_ENTRIES && first < entries.length; first += DIRECTORY_ENTRIES)
    leaves.push({ id: entries[first].id, bytes: encodeDirectory(entries.slice(first, first + DIRECTORY_ENTRIES)) });
  const { name, scale, minzoom, maxzoom, bounds, center } = description;
  const sections = [
    [encodeDirectory(leaves.length > 0 ? entriesOf(leaves, 0) : entries)],
    [gzipSync(JSON.stringify({ name, type: 'overlay', scale }))],
    ...[leaves, tiles].map((parts) => parts.map(({ bytes }) => bytes)),
  ];

  const header = Buffer.alloc(HEADER_BYTES);
  header.write('PMTiles\x03');
  let end = HEADER_BYTES;
  const extents = sections.flatMap((parts) => {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    return [(end += length) - length, length];
  });
  [...extents, tiles.length, tiles.length, tiles.length].forEach((field, i) =>
    header.writeBigUInt64LE(BigInt(field), 8 + 8 * i),
  );
  // The leading 1 says that the tiles lie in the order of their ids.
  header.set([1, GZIP, UNCOMPRESSED, PNG, minzoom, maxzoom], 96);
  bounds.forEach((degrees, i) => header.writeInt32LE(Math.round(1e7 * degrees), 102 + 4 * i));
  header[118] = center[2];
  for (const axis of [0, 1]) header.writeInt32LE(Math.round(1e7 * center[axis]), 119 + 4 * axis);
  return [header, ...sections.flat()];
}
