// All that was typed lives in the address, so a reload, a bookmark and Back keep it.
export const address = () => new URLSearchParams(location.search);
export const unitsNow = () => (address().get("units") === "us" ? "us" : "si");

// An empty value takes its name out.
export function remember(values) {
  const query = address();
  for (const [name, value] of Object.entries(values)) value ? query.set(name, value) : query.delete(name);
  history.replaceState(null, "", `?${query}${location.hash}`);
}
