import type { VNode } from 'preact';
import type { ColorScheme } from '../../../plot/index.js';
import { Checkbox, Field, Input, NumberField, plain, Select } from './controls.js';
import { levelsIn, SCHEMES, usualLevels, type LookChoice } from './look.js';
import type { useWork } from './use-work.js';

export function LookControls({ work }: { work: ReturnType<typeof useWork> }): VNode {
  const { takesLimit, takesContours, levelText } = work;
  const { site, look, cell, limit, fitted, tab } = work.view;
  const { grids } = work.shared;
  const { levels, ...choice } = look;
  const set = (change: Partial<LookChoice>): void => work.setLook({ ...choice, ...change });
  const hasContours = takesContours && look.contours;
  const hasClasses = site.hasClasses || (fitted?.showsClasses && tab !== 'realizations');
  return (
    <>
      <div class="toolbar look">
        {takesLimit && <NumberField label="Chance above" value={limit} hint="a limit" onChange={work.setLimit} />}
        {!hasClasses && limit === undefined && site.bounds.length > 1 && (
          <Select
            label="Colors"
            value={look.scheme}
            choices={SCHEMES}
            onChange={(scheme) => set({ scheme: scheme as ColorScheme })}
          />
        )}
        <NumberField
          label="Cell size"
          value={cell}
          hint={grids && String(plain(grids.whole.step[0]))}
          onChange={work.setCell}
        />
        <Checkbox label="Samples" checked={look.samples} onChange={(samples) => set({ samples })} />
        {takesContours && (
          <Checkbox label="Contours" checked={look.contours} onChange={(contours) => set({ contours })} />
        )}
        {hasContours && (
          <div class="address">
            <Field label="Contours at">
              {(id) => (
                <Input id={id} value={levelText} hint={usualLevels(site).join(', ')} onChange={work.setLevelText} />
              )}
            </Field>
          </div>
        )}
      </div>
      {hasContours && levelText && !levelsIn(levelText) && (
        <p class="error" role="alert">
          The levels of contours are numbers, such as 5, 10, 50.
        </p>
      )}
    </>
  );
}
