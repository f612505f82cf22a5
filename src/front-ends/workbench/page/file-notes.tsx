// What the readers did with the files, and what they found wrong.
import type { VNode } from 'preact';
import { kindOf } from '../../../io/logs/tally.js';
import type { Site } from '../study.js';
import { Table, Warnings } from './controls.js';

const MOST_DESCRIPTIONS = 2000;
const KINDS = { conductive: 'conductive', nonconductive: 'not conductive', rock: 'rock', unclassed: 'unknown' };
/** The readers' notes begin with a flag of the command, where the page has a control. */
const CONTROLS: Record<string, string> = { '--where': 'The filters', '--date': 'The date', '--exclude': 'You' };

/** `name` is that of the main file. The name of any file keeps its letters as they are. */
function asSentence(text: string, name: string): string {
  const own = text.replace(`${name}: `, '').replace(/^--\w+/, (flag) => CONTROLS[flag] ?? flag);
  return own.startsWith(name) || /^[^\s"]+\.[a-z]/i.test(own) ? own : own.replace(/^./, (first) => first.toUpperCase());
}

export function FileNotes({ site, name }: { site: Site; name: string }): VNode | null {
  const { warnings, notes = [], logs, logged, lines } = site;
  const descriptions = logged === 'soils' ? logs!.descriptions : undefined;
  if (warnings.length + notes.length === 0 && !descriptions) return null;
  return (
    <section class="card" aria-label="The file">
      <h2>Reading the file</h2>
      {notes.map((note) => (
        <p class="note">{asSentence(note, name)}</p>
      ))}
      {descriptions && (
        <details>
          <summary>How {descriptions.length} descriptions were classed</summary>
          <p class="note">
            To change a class, add a file of two columns: a word or a description, and conductive, nonconductive or
            rock.
          </p>
          <Table
            label="Descriptions"
            columns={['Description', 'Classed as', 'Thickness']}
            rows={descriptions
              .slice(0, MOST_DESCRIPTIONS)
              .map((each) => [each.description, KINDS[kindOf(each)], each.thickness])}
          />
        </details>
      )}
      <Warnings
        warnings={warnings.map((each) => ({ ...each, message: asSentence(each.message, name) }))}
        lines={lines}
      />
    </section>
  );
}
