import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '#views/components/icon.js';
import { formatFigure } from '#views/format.js';
import type { Draft, Fault, FileField, NumberField } from './draft.js';
import { FaultNote } from './fault.js';

export interface Form {
  readonly draft: Draft;
  readonly fault?: Fault;
  readonly change: (changes: Partial<Draft>) => void;
}

interface FieldProps<Name> {
  form: Form;
  field: Name;
  label: string;
  hint: string;
}

export function FileInput({ form, field, label, hint }: FieldProps<FileField>): VNode {
  const [over, setOver] = useState(false);
  const chosen = form.draft[field];
  const take = (list: FileList | null | undefined): void => {
    const files = [...(list ?? [])];
    if (files.length > 0) form.change(withFiles(form.draft, field, files));
  };
  return (
    <div class="field" role="group" aria-label={label}>
      <label
        class={over ? 'drop over' : 'drop'}
        onDragOver={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          setOver(false);
          take(event.dataTransfer?.files);
        }}
      >
        <input
          type="file"
          multiple={field === 'files'}
          {...faultMarks(form, field)}
          onChange={({ currentTarget: input }) => {
            take(input.files);
            // So that choosing the same file again, once it is mended, is a change.
            input.value = '';
          }}
        />
        <Icon name="upload" />
        <strong>{label}</strong>
        <span class="note">{hint}</span>
      </label>
      {chosen.map((file) => (
        <div key={file.name} class="chosen">
          <Icon name="file" />
          <span title={file.name}>{file.name}</span>
          <span class="note">{formatSize(file.size)}</span>
          <button
            type="button"
            class="button quiet square"
            aria-label={`Remove ${file.name}`}
            onClick={() => form.change({ [field]: chosen.filter((each) => each !== file) })}
          >
            <Icon name="close" />
          </button>
        </div>
      ))}
      <FieldFault form={form} field={field} />
    </div>
  );
}

/** Of several files dropped where one belongs, the rest are taken as files that the model names. */
function withFiles(draft: Draft, field: FileField, files: readonly File[]): Partial<Draft> {
  const likely = field === 'model' ? /\.(ya?ml|json)$/i : /./;
  const main =
    field === 'files' ? undefined : (files.find(({ name }) => likely.test(name)) ?? files[0]);
  const rest = files.filter((file) => file !== main);
  const kept = draft.files.filter(({ name }) => !rest.some((file) => file.name === name));
  return { files: [...kept, ...rest], ...(main && { [field]: [main] }) };
}

export function TextInput({
  form,
  field,
  label,
  hint,
}: FieldProps<NumberField | 'name' | 'sweeps'>): VNode {
  const props = {
    value: form.draft[field],
    placeholder: hint,
    spellcheck: false,
    onInput: (event: { currentTarget: { value: string } }) =>
      form.change({ [field]: event.currentTarget.value }),
    ...faultMarks(form, field),
  };
  return (
    <div class="field">
      <label>
        {label}
        {field === 'sweeps' ? <textarea rows={2} {...props} /> : <input type="text" {...props} />}
      </label>
      <FieldFault form={form} field={field} />
    </div>
  );
}

export function FieldFault({
  form: { fault },
  field,
}: {
  form: Form;
  field?: keyof Draft;
}): VNode | null {
  return fault && fault.field === field ? <FaultNote id="fault" fault={fault} /> : null;
}

function faultMarks(
  { fault }: Form,
  field: keyof Draft,
): { 'aria-invalid'?: true; 'aria-describedby'?: string } {
  return fault?.field === field ? { 'aria-invalid': true, 'aria-describedby': 'fault' } : {};
}

function formatSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${formatFigure(bytes / 1e3, 2)} kB` : `${formatFigure(bytes / 1e6, 2)} MB`;
}
