// A module of its own, not part of the binary: it turns the binary's text back into bytes when the package loads.
// JavaScript would take several milliseconds over this loop, before it was optimized.

/** Memory holds the 256 bytes by rank, then the text up to `end`. Decodes in place, and returns the new end. */
export function unpack(end: usize): usize {
  let written: usize = 256;
  for (let read: usize = 256; read < end; read++) {
    let rank = <usize>load<u8>(read) - 35;
    if (rank >= 90) rank = 90 * (rank - 89) + load<u8>(++read) - 35;
    store<u8>(written++, load<u8>(rank));
  }
  return written;
}
