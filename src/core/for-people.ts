/**
 * Marks the part of a descriptor that only the command, the workbench and the manual read. The library's bundles are
 * built without the calls of this function, and so hold none of that text: library code must not read it.
 */
export function forPeople<Help>(help: Help): Help {
  return help;
}
