/** A name for the axis of a bar chart, which a name of digits would make numeric. */
export function asCategory(name: string): string {
  return Number.isNaN(Number(name)) ? name : `#${name}`;
}
