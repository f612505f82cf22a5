// A module of its own, not part of the binary: it turns the text of a module back into bytes.
// JavaScript would take several milliseconds over these loops, before it was optimized.

/** These follow scripts/inline-binary.js. A code is one character or two, from space on. */
const DIGITS: usize = 95;
const SINGLES: usize = 89;
const SIZE_MARK: u32 = 0xf8f9fa;
/** The last code stands for no word. */
const WORDS: usize = SINGLES + (DIGITS - SINGLES) * DIGITS - 1;

/** Memory holds the dictionary's codes, then each word spelt out, and then the text. */
const SPELLINGS: usize = 4 * WORDS;
/** A spelling's length is in the last of its bytes. */
const SLOT: usize = 16;

/** A word is two others, or a byte and no word. Returns the end of what was written. */
function spell(word: usize, written: usize): usize {
  for (let rest: usize; (rest = load<u16>(4 * word, 2)) != WORDS; word = rest)
    written = spell(load<u16>(4 * word), written);
  store<u8>(written, load<u16>(4 * word));
  return written + 1;
}

/** Replaces the mark before each function with its size, as LEB128 of three bytes. */
function restoreSizes(start: usize, end: usize): void {
  for (let at = end - 3; at > start; at--) {
    if ((load<u32>(at) & 0xffffff) != SIZE_MARK) continue;
    const size = end - at - 3;
    store<u8>(at, size | 128);
    store<u8>(at, (size >> 7) | 128, 1);
    store<u8>(at, size >> 14, 2);
    end = at;
  }
}

/**
 * The text lies from `start` to `end`: two codes for each word of the dictionary, and then the module. Its bytes follow
 * the text. Returns their end.
 */
export function unpack(start: usize, end: usize): usize {
  let written = end;
  for (let read = start, entry: usize = 0; read < end; read++, entry += 2) {
    let code = <usize>load<u8>(read) - 32;
    if (code >= SINGLES) code = SINGLES + DIGITS * (code - SINGLES) + load<u8>(++read) - 32;
    if (entry < SPELLINGS) {
      store<u16>(entry, code);
      continue;
    }
    const slot = SPELLINGS + SLOT * code;
    if (!load<u8>(slot, SLOT - 1)) store<u8>(slot, spell(code, slot) - slot, SLOT - 1);
    // The next word overwrites what was too much.
    store<u64>(written, load<u64>(slot));
    store<u64>(written, load<u64>(slot, 8), 8);
    written += load<u8>(slot, SLOT - 1);
  }
  restoreSizes(end, written);
  return written;
}
