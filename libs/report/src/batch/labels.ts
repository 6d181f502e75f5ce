const SECTION = /^(variables|constraints|terms|equilibrium|portfolio)\./;
const SETTING = /^(.+)=(-?\d[\d.e+-]*)$/;

/** `variables.gas.cost` is `gas.cost` where room is short. */
export function shortPath(path: string): string {
  return path.replace(SECTION, '');
}

/** A sweep names a scenario by whole paths and every digit. A name of the user's own is kept. */
export function shortName(name: string): string {
  if (!name.includes('=')) return name;
  const parts = name.split(', ').map((part) => {
    const setting = SECTION.test(part) ? SETTING.exec(part) : null;
    const value = Number(setting?.[2]);
    if (!setting || Number.isNaN(value)) return part;
    return `${shortPath(setting[1])}=${Math.abs(value) < 1e5 ? Number(value.toPrecision(6)) : Math.round(value)}`;
  });
  return parts.join(', ');
}
