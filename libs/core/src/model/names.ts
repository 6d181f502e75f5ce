/** Sets a key that may be any text: plain assignment would swallow `__proto__`. */
export function setNamed<T>(record: Record<string, T>, name: string, value: T): void {
  if (name !== '__proto__') record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true });
}

/** Past this, the engine keeps any object as a hash table. */
const LONGEST_TEMPLATE = 128;

interface Template {
  readonly names: readonly string[];
  /** Which entries are not zero. */
  readonly held: boolean[];
  record?: Record<string, number>;
}

const templates = new WeakMap<object, Template>();

/**
 * An object to put the entries in. Copying one that has every key is far quicker than adding the
 * keys one by one, so that is done once two scenarios in a row have had the same keys.
 */
function blankFor(
  values: Float64Array,
  names: readonly string[],
  places?: Int32Array,
): Record<string, number> {
  if (values.length > LONGEST_TEMPLATE) return {};
  const known = templates.get(places ?? names);
  if (known?.names !== names || known.held.some((held, i) => held !== (values[i] !== 0))) {
    templates.set(places ?? names, { names, held: Array.from(values, (value) => value !== 0) });
    return {};
  }
  known.record ??= Object.fromEntries(
    known.held.flatMap((held, i) => (held ? [[names[places ? places[i] : i], NaN]] : [])),
  );
  return { ...known.record };
}

/** The entries that are not zero, by name. Entry i is `names[places[i]]`, or else `names[i]`. */
export function nameEntries(
  values: Float64Array,
  names: readonly string[],
  places?: Int32Array,
): Record<string, number> {
  const named = blankFor(values, names, places);
  for (let i = 0; i < values.length; i++) {
    if (values[i] !== 0) setNamed(named, names[places ? places[i] : i], values[i]);
  }
  return named;
}

/** The converse of `nameEntries`. Names that are not asked for are passed over. */
export function readEntries(
  named: Readonly<Record<string, number>> | undefined,
  names: readonly string[],
  places?: Int32Array,
): Float64Array {
  const values = new Float64Array((places ?? names).length);
  for (let i = 0; named && i < values.length; i++) {
    const name = names[places ? places[i] : i];
    if (Object.hasOwn(named, name)) values[i] = named[name];
  }
  return values;
}
