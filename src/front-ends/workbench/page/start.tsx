import type { VNode } from 'preact';
import type { UserFile } from '../study.js';
import examples from '../examples.json' with { type: 'json' };

export type Example = (typeof examples)[number];

export async function readFiles(files: Iterable<File>): Promise<UserFile[]> {
  return Promise.all(
    [...files].map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
}

async function fetchFile(name: string): Promise<UserFile> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`The example ${name} could not be loaded (${response.status}).`);
  return { name, bytes: new Uint8Array(await response.arrayBuffer()) };
}

export const fetchExample = ({ files }: Example): Promise<UserFile[]> => Promise.all(files.map(fetchFile));

export function FileButton({
  label,
  primary,
  onFiles,
}: {
  label: string;
  primary?: boolean;
  onFiles(files: File[]): void;
}): VNode {
  const choose = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // The same file, edited, may be chosen again.
    input.value = '';
  };
  return (
    <label class={primary ? 'button primary' : 'button'}>
      {label}
      <input type="file" multiple onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}

export function Start({
  onFiles,
  onExample,
}: {
  onFiles(files: File[]): void;
  onExample(example: Example): void;
}): VNode {
  return (
    <div class="sheet">
      <h2 class="lead">From samples and drill logs to maps, with their uncertainty</h2>
      <div class="drop">
        <p>
          <b>Drop files here</b>
        </p>
        <FileButton label="Choose files" primary onFiles={onFiles} />
        <p class="note">
          Tables, workbooks, GIS files, rasters or AGS4, with any locations, mask or barriers. Or a study that you
          saved.
          <br />
          All computing happens in this page. Your data never leaves it.
        </p>
      </div>
      <h2>Or try a synthetic example</h2>
      <div class="examples">
        {examples.map((example) => (
          <button type="button" onClick={() => onExample(example)}>
            <b>{example.title}</b>
            <span>{example.text}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
