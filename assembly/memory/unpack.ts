// A module of its own, not part of the binary: it turns the text of a module back into bytes.
// JavaScript would take several milliseconds over these loops, before it was optimized.

/** These follow scripts/inline-binary.js. A code is one character or two, from space on. */
const DIGITS: usize = 95;
const SINGLES: usize = 89;
/** The last code stands for no word. */
const WORDS: usize = SINGLES + (DIGITS - SINGLES) * DIGITS - 1;

/** A word is two others, or a byte and no word. Returns the end of what was written. */
function spell(word: usize, written: usize): usize {
  for (let rest: usize; (rest = load<u16>(4 * word, 2)) != WORDS; word = rest)
    written = spell(load<u16>(4 * word), written);
  store<u8>(written, load<u16>(4 * word));
  return written + 1;
}

/**
 * The text lies from `start` to `end`: two codes for each word of the dictionary, which is read into the bottom of
 * memory, and then the module. Its bytes follow the text. Returns their end.
 */
export function unpack(start: usize, end: usize): usize {
  let written = end;
  for (let read = start, entry: usize = 0; read < end; read++, entry += 2) {
    let code = <usize>load<u8>(read) - 32;
    if (code >= SINGLES) code = SINGLES + DIGITS * (code - SINGLES) + load<u8>(++read) - 32;
    if (entry < 4 * WORDS) store<u16>(entry, code);
    else written = spell(code, written);
  }
  return written;
}
