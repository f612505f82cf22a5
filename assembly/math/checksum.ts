import { Integers } from '../memory/arrays';

/** The CRC-32 of zip and PNG, eight bytes a step. */
export function crc32(bytes: usize, count: usize): u32 {
  // Table k gives the remainder of a byte followed by k zero bytes.
  const tables = Integers.uninitialized(8 * 256);
  for (let i = 0; i < 8 * 256; i++) {
    let remainder = i < 256 ? i : tables[i - 256];
    if (i >= 256) remainder = (remainder >>> 8) ^ tables[remainder & 255];
    else for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    tables[i] = remainder;
  }
  let remainder = -1;
  for (; count >= 8; count -= 8, bytes += 8) {
    const first = load<i32>(bytes) ^ remainder;
    const second = load<i32>(bytes, 4);
    remainder =
      tables[1792 + (first & 255)] ^
      tables[1536 + ((first >>> 8) & 255)] ^
      tables[1280 + ((first >>> 16) & 255)] ^
      tables[1024 + (first >>> 24)] ^
      tables[768 + (second & 255)] ^
      tables[512 + ((second >>> 8) & 255)] ^
      tables[256 + ((second >>> 16) & 255)] ^
      tables[second >>> 24];
  }
  for (; count > 0; count--, bytes++) remainder = (remainder >>> 8) ^ tables[(remainder ^ load<u8>(bytes)) & 255];
  return ~remainder;
}
