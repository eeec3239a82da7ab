/** A number with commas in it, as its writer most likely meant it: 1,800 groups thousands, and 0,8 or 1,5 do not. */
export function withoutCommas(written: string): { number: string; groupsThousands: boolean } {
  const groupsThousands = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(written);
  return { number: groupsThousands ? written.replaceAll(',', '') : written.replace(',', '.'), groupsThousands };
}

/** What to add to a message about `typed`, if it holds a number with a comma in it. */
export function commaAdvice(typed: string): string {
  const [written] = /-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?(?!\d)|-?\d+,\d+/.exec(typed.slice(0, 200)) ?? [];
  if (!written) return '';
  const { number, groupsThousands } = withoutCommas(written);
  return groupsThousands
    ? `; write ${number}, without the comma`
    : `; if "${written}" has a decimal comma, write ${number}`;
}
