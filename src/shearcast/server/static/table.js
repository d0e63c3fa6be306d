import { ask, byId, described, element, fill, list, say } from "./common.js";

const [drop, status] = ["drop", "status"].map(byId);
const buttons = [...document.querySelectorAll("button[data-route]")];
let file, corrections = new Map(), latest = 0;

function send(route) {
  const query = new URLSearchParams({ name: file.name, columns: JSON.stringify(Object.fromEntries(corrections)), sheet: byId("tab").value });
  for (const id of ["decimal", "encoding", "level", "units"]) query.set(id, byId(id).value);
  return ask(`api/table/${route}?${query}`, { method: "POST", body: file });
}

function line({ header, meaning, cells, question, choices }, at) {
  const input = element("input", { id: `column-${at}`, value: corrections.get(header) ?? meaning, placeholder: question ? "answer here" : "not read", size: 14 });
  input.setAttribute("list", "names");
  input.setAttribute("aria-label", `Read ${header} as`);
  const answer = (name) => (corrections.set(header, name), read());
  input.addEventListener("change", () => answer(input.value.trim()));
  const offers = [...new Set(choices)].map((name) => element("button", { onclick: () => answer(name) }, name || "skip it"));
  return [header, input, question ? element("span", { className: "wrong" }, `${question} `, ...offers) : cells.join(", ")];
}

async function read() {
  const mine = ++latest;
  say(status, `Reading ${file.name}…`);
  buttons.forEach((button) => (button.disabled = true));
  try {
    const { kind, rows, columns, remarks, error } = await (await send("reading")).json();
    if (mine !== latest) return;
    const focused = document.activeElement.id;
    fill(byId("columns"), [["Your column", ""], ["Read as", ""], ["First cells", "notes"]], columns.map(line));
    if (focused.startsWith("column-")) byId(focused)?.focus();
    byId("remarks").replaceChildren(...list(remarks));
    buttons.forEach((button) => (button.disabled = Boolean(error)));
    say(status, error || `${file.name}: a ${kind} table of ${rows} ${rows === 1 ? "row" : "rows"}.`, Boolean(error));
  } catch (error) {
    if (mine === latest) say(status, error.message, true);
  }
  byId("read").hidden = false;
}

function take(chosen) {
  if (!chosen) return;
  [file, corrections] = [chosen, new Map()];
  for (const id of ["tab", "decimal", "encoding"]) byId(id).value = "";
  for (const id of ["columns", "remarks"]) byId(id).replaceChildren();
  read();
}

async function download({ route, file: ending }) {
  say(status, "Working…");
  try {
    const href = URL.createObjectURL(await (await send(route)).blob());
    const name = `${file.name.replace(/\.[^.]*$/, "")} ${ending}`;
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    say(status, `Saved as ${name}.`);
  } catch (error) {
    say(status, error.message, true);
  }
}

byId("file").addEventListener("change", (event) => take(event.target.files[0]));
for (const id of ["tab", "decimal", "encoding"]) byId(id).addEventListener("change", read);
for (const button of buttons) button.addEventListener("click", () => download(button.dataset));
for (const kind of ["dragover", "dragleave", "drop"]) {
  drop.addEventListener(kind, (event) => {
    event.preventDefault();
    drop.classList.toggle("over", kind === "dragover");
    if (kind === "drop") take(event.dataTransfer.files[0]);
  });
}
byId("names").append(...[...new Set((await described).columns)].map((value) => element("option", { value })));
