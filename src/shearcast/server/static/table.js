import { unitsNow } from "./address.js";
import { ask, byId, element, fill, list, onFile, save, say, send, unreadControl } from "./common.js";

const [status, report] = ["status", "report"].map(byId);
const buttons = [...document.querySelectorAll("button[data-route]")];
const unticked = new Set();
const unread = unreadControl(byId("unread"), read);
let file, corrections, supplied, latest = 0, lastRead = 0;

function post(route) {
  const columns = JSON.stringify({ ...Object.fromEntries(corrections), ...unread.columns() });
  const typed = JSON.stringify(Object.fromEntries(supplied));
  const [sheet, decimal, encoding, level, formula] = ["tab", "decimal", "encoding", "table-level", "formula"].map((id) => byId(id).value);
  const own = [...byId("own").querySelectorAll(":checked")].map((box) => box.value).join(",");
  return send(route, file, { own, columns, typed, sheet, decimal, encoding, level, formula, units: unitsNow() });
}

function line({ header, meaning, cells, question, choices }, at) {
  const input = element("input", { id: `column-${at}`, value: corrections.get(header) ?? meaning, placeholder: question ? "answer here" : "not read", size: 22 });
  input.setAttribute("list", "names");
  input.setAttribute("aria-label", `Read ${header} as`);
  const answer = (name) => {
    corrections.set(header, name);
    read();
  };
  input.addEventListener("change", () => answer(input.value.trim()));
  const offer = (name) => {
    input.focus();
    answer(name);
  };
  const offers = [...new Set(choices)].map((name) => element("button", { onclick: () => offer(name) }, name.replace(/^failure_mode:(.*)/, "$1 is shear") || "skip it"));
  return [header, input, question ? element("span", { className: "wrong" }, `${question} `, ...offers) : cells.join(", ")];
}

function forAllRows({ name, label, ...units }) {
  const input = element("input", { id: `all-${name}`, size: 10, value: supplied.get(name) ?? "" });
  input.addEventListener("change", () => {
    // With its unit, the value holds whatever the page's units become.
    supplied.set(name, input.value.trim().replace(/\d$/, `$& ${units[unitsNow()]}`));
    read();
  });
  return element("label", {}, `${label} of all rows (${units[unitsNow()]}) `, input);
}

function ownModel(name) {
  const box = element("input", { type: "checkbox", value: name, checked: !unticked.has(name) });
  box.addEventListener("change", () => (box.checked ? unticked.delete(name) : unticked.add(name)));
  return element("label", {}, box, ` With your model ${name}`);
}

async function read() {
  const mine = ++latest;
  report.hidden = true;
  say(status, `Reading ${file.name}…`);
  try {
    const { columns, remarks, error, summary, lacking, own, unread: message } = await (await post("reading")).json();
    const focused = document.activeElement.id;
    if (mine > lastRead) {
      lastRead = mine;
      fill(byId("columns"), [["Your column", ""], ["Read as", ""], ["First cells", "notes"]], columns.map(line));
      byId("lacking").replaceChildren(...lacking.map(forAllRows));
      byId("own").replaceChildren(...own.map(ownModel));
      byId("remarks").replaceChildren(...list(remarks));
      unread.show(message);
      if (focused) byId(focused)?.focus();
      for (const button of buttons) button.disabled = Boolean(error);
    }
    if (mine === latest) say(status, error || `${file.name}: ${summary}`, Boolean(error));
  } catch (error) {
    if (mine === latest) say(status, error.message, true);
  }
  byId("read").hidden = byId("actions").hidden = false;
}

async function work({ route, file: ending }) {
  const mine = ++latest;
  say(status, "Working…");
  try {
    const response = await post(route);
    const name = `${file.name.replace(/\.[^.]*$/, "")} ${ending}`;
    if (ending) save(await response.blob(), name);
    if (mine !== latest) return;
    if (!ending) [report.srcdoc, report.hidden] = [await response.text(), false];
    say(status, ending ? `Saved as ${name}.` : "Sorting and pointing work in the downloaded evaluation.");
  } catch (error) {
    if (mine === latest) say(status, error.message, true);
  }
}

onFile(byId("file"), (chosen) => {
  [file, corrections, supplied] = [chosen, new Map(), new Map()];
  for (const id of ["tab", "decimal", "encoding"]) byId(id).value = "";
  for (const id of ["columns", "remarks", "lacking", "own"]) byId(id).replaceChildren();
  unread.reset();
  read();
});
for (const id of ["tab", "decimal", "encoding"]) byId(id).addEventListener("change", read);
for (const button of buttons) button.addEventListener("click", () => work(button.dataset));
const { columns } = await (await ask("api/form")).json();
byId("names").append(...[...new Set(columns)].map((value) => element("option", { value })));
