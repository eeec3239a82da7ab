// The part of the address after `#` never reaches a server. It carries a token or a moment.

export function fromAddress(key: string): string | null {
  return new URLSearchParams(location.hash.slice(1)).get(key);
}

/** Changes the address without adding to the browser's history. */
export function setInAddress(key: string, value: string | null): void {
  const fields = new URLSearchParams(location.hash.slice(1));
  if (value === null) fields.delete(key);
  else fields.set(key, value);
  history.replaceState(null, '', fields.size > 0 ? `#${fields}` : location.pathname);
}
