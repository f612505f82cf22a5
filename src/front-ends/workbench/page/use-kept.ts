// State that is saved with the study.
import { createContext } from 'preact';
import { useContext, useMemo } from 'preact/hooks';
import type { Study } from '../study.js';

export const Kept = createContext<{ settings: Study['settings']; keep(key: string, value: unknown): void }>(undefined!);

/**
 * Like `useState`, for plain JSON. A scope is one of a site's, or empty for the whole study: a variogram is then kept
 * for its own variable, and is there again when the user comes back to that.
 */
export function useKept<Value>(scope: string, name: string, initial?: () => Value): [Value, (value: Value) => void] {
  const { settings, keep } = useContext(Kept);
  const key = scope ? `${scope} ${name}` : name;
  const usual = useMemo(() => initial?.(), [key]);
  return [(settings[key] ?? usual) as Value, (value) => keep(key, value)];
}

/** What is kept under a name, in every scope. */
export const keptAs = <Value>(settings: Study['settings'], name: string): Value[] =>
  Object.keys(settings).flatMap((key) => (key.endsWith(` ${name}`) && settings[key] ? [settings[key] as Value] : []));
