export type CsvValue = string | number | boolean | null | undefined;

function csvField(value: CsvValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  // A spreadsheet runs text that starts like a formula; a leading apostrophe keeps it text.
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(value) && !/^[+-]?\d+(\.\d+)?$/.test(value);
  const text = isFormula ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One CSV record, without its line end. Null and undefined are empty fields. */
export function csvLine(values: readonly CsvValue[]): string {
  return values.map(csvField).join(',');
}
