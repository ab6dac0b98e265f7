/** Spreadsheets and people spell one name in many ways: `Currency Code` is `currency_code`. */
export function simplify(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}
