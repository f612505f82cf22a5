import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Fit } from '../study.js';
import { Select, Status, withWholeFlags } from './controls.js';
import { codeOf } from './code.js';
import { commandOf, orderOf } from './command.js';
import { formatsOf, type View } from './reproduce.js';
import { save } from './save.js';
import { useAction } from './use-job.js';

function Snippet({ what, text }: { what: string; text: string }): VNode {
  const [told, setTold] = useState('');
  useEffect(() => setTold(''), [text]);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setTold('Copied.');
    } catch {
      setTold('The browser would not copy it. Select the text instead.');
    }
  };
  return (
    <div class="snippet">
      <pre tabIndex={0} role="region" aria-label={`The ${what}`}>
        {withWholeFlags(text)}
      </pre>
      <button type="button" onClick={copy}>
        Copy the {what}
      </button>{' '}
      <span role="status" class="note">
        {told}
      </span>
    </div>
  );
}

/** `fitted` is missing while the model does not match the settings, and there is then nothing to download. */
export function ExportCard(props: { fitted?: Fit; view: View; onFormat(format: string): void }): VNode {
  const { fitted, view, onFormat } = props;
  const { site, tab, plan, format } = view;
  const [job, download] = useAction('download');
  const isPartial = tab === 'map' && plan && !site.logs;
  const button = (what: string, ending: string): VNode => (
    <button
      type="button"
      disabled={!fitted}
      onClick={() => download([orderOf(view, fitted!, ending)], (files) => files.forEach(save))}
    >
      Download the {what}
    </button>
  );
  return (
    <section class="card export" aria-label="Take it with you">
      <h2>Take it with you</h2>
      <div class="toolbar">
        <Select label="Format" value={format} choices={formatsOf(site)} onChange={onFormat} />
        <div class="buttons">
          {button(tab === 'realizations' ? 'realizations' : 'results', format)}
          {button('report', 'html')}
          {button('model', 'aquifold')}
        </div>
      </div>
      <Status job={job} doing="Writing" />
      <Snippet what="command" text={commandOf(view)} />
      <details>
        <summary>The same in JavaScript{isPartial && ', with the section too'}</summary>
        <Snippet what="code" text={codeOf(view)} />
      </details>
    </section>
  );
}
