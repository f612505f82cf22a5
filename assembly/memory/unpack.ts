// A module of its own, not part of the binary: it turns the text of a module back into bytes.
// JavaScript would take several milliseconds over this loop, before it was optimized.

/** Ranks below this take one character. See scripts/inline-binary.js. */
const SINGLES: usize = 91;

/**
 * Memory holds the words by rank, each after its length, and from `text` to `index` the text. An index of the words
 * goes there, and the bytes from `start` on. Returns their end.
 */
export function unpack(text: usize, index: usize, start: usize): usize {
  for (let word: usize = 0, entry = index; word < text; word += 1 + load<u8>(word), entry += 2) store<u16>(entry, word);
  let written = start;
  for (let read = text; read < index; read++) {
    let rank = <usize>load<u8>(read) - 32;
    if (rank >= SINGLES) rank = SINGLES * (rank - SINGLES + 1) + load<u8>(++read) - 32;
    const word = <usize>load<u16>(index + 2 * rank);
    // No word is longer than eight bytes, and the next one overwrites what was too much.
    store<u64>(written, load<u64>(word, 1));
    written += load<u8>(word);
  }
  return written;
}
