export const byId = (id) => document.getElementById(id);

// Children that are strings become text, so nothing that a user wrote is read as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const list = (texts) => texts.map((text) => element("li", {}, text));

export function fill(table, heads, rows) {
  const head = element("tr", {}, ...heads.map(([text, className]) => element("th", { scope: "col", className }, text)));
  const line = (cells) => element("tr", {}, ...cells.map((cell, at) => element(at ? "td" : "th", { className: heads[at][1] }, cell)));
  table.replaceChildren(element("thead", {}, head), element("tbody", {}, ...rows.map(line)));
}

export async function ask(route, options) {
  const response = await fetch(route, options).catch(() => {
    throw new Error("The server does not answer. Is `shearcast serve` still running?");
  });
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({}));
  throw new Error(typeof detail === "string" ? detail : `The server refused the request (${response.status}).`);
}

export function say(place, text, wrong = false) {
  place.textContent = text;
  place.classList.toggle("wrong", wrong);
}

export const described = ask("api/form").then((response) => response.json());
