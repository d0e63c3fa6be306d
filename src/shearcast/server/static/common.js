export const byId = (id) => document.getElementById(id);

// Children that are strings become text, so nothing that a user wrote is read as markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const list = (texts) => texts.map((text) => element("li", {}, text));

// Only for the server's drawings, whose templates escape all text.
export const picture = (svg) => element("div", { innerHTML: svg });

export function fill(table, heads, rows) {
  const head = element("tr", {}, ...heads.map(([text, className]) => element("th", { scope: "col", className }, text)));
  const line = (cells) => element("tr", {}, ...cells.map((cell, at) => element(at ? "td" : "th", { className: heads[at][1] }, cell)));
  table.replaceChildren(element("thead", {}, head), element("tbody", {}, ...rows.map(line)));
  return table;
}

export async function ask(route, options) {
  const response = await fetch(route, options).catch(() => {
    throw new Error("The server does not answer. Is `shearcast serve` still running?");
  });
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({}));
  throw new Error(typeof detail === "string" ? detail : `The server refused the request (${response.status}).`);
}

export async function askJson(route, values) {
  return (await ask(route, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(values) })).json();
}

export function send(route, file, settings) {
  return ask(`api/table/${route}?${new URLSearchParams({ name: file?.name ?? "", ...settings })}`, { method: "POST", body: file?.bytes });
}

export function say(place, text, wrong = false) {
  place.textContent = text;
  place.classList.toggle("wrong", wrong);
}

// One box says that nothing which is not read matters. Once it is ticked, the server's message is gone, so the last one stays.
export function unreadControl(place, changed) {
  const [message, box] = [element("span"), element("input", { type: "checkbox", onchange: changed })];
  place.append(message, element("label", { className: "tick" }, box, "None of this bears on the strength"));
  return {
    columns: () => (box.checked ? { "*": "" } : {}),
    show(text) {
      if (!box.checked) [message.textContent, place.hidden] = [text, !text];
    },
    reset() {
      [box.checked, place.hidden] = [false, true];
    },
  };
}

// The bytes are read at once, so the file may change on disk; and the same file can be chosen again.
export function onFile(input, take) {
  const chosen = async () => {
    const [file] = input.files;
    if (!file) return;
    const bytes = await file.arrayBuffer().catch(() => new ArrayBuffer(0));
    input.value = "";
    take({ name: file.name, bytes });
  };
  input.addEventListener("change", chosen);
  // A file may have been chosen before this script was ready.
  chosen();
}

export function save(blob, name) {
  // Excel reads a CSV file as UTF-8 only if it starts with this mark.
  const href = URL.createObjectURL(new Blob(name.endsWith(".csv") ? ["\ufeff", blob] : [blob]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Gives an `update` that dims the old results at once, and shows only the answer to the latest question.
export function live(status, results, question, show) {
  let latest = 0;
  return async () => {
    const mine = ++latest;
    for (const part of [status, results]) part.classList.add("stale");
    results.inert = true;
    await new Promise((done) => setTimeout(done, 150));
    if (mine !== latest) return;
    const answer = await question().catch((error) => error);
    if (mine !== latest) return;
    const failed = answer instanceof Error;
    for (const part of [status, results]) part.classList.remove("stale", "wrong");
    [results.hidden, results.inert] = [failed, false];
    failed ? say(status, answer.message, !answer.expected) : show(answer);
  };
}

export const waiting = (text) => Object.assign(new Error(text), { expected: true });
export const forms = await (await ask("api/page/forms")).json();
