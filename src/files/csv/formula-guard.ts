// A spreadsheet runs a field that begins with one of = + - @, also where it splits at semicolons or
// tabs instead of commas. An apostrophe before it keeps it text, and is taken off again on reading.

export function guarded(text: string): string {
  return text.replace(/(^|[;\t\r\n])(?='*[ "]*[=+\-@])/g, "$1'");
}

export function unguarded(text: string): string {
  return text.replace(/(^|[;\t\r\n])'(?='*[ "]*[=+\-@])/g, "$1");
}
