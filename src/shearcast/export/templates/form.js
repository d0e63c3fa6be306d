// The graph decides whether there is a value, and whether it is in range. The fields' limits only say why not.

const model = JSON.parse(document.getElementById("model").textContent);
const fields = model.fields.map((field, place) => ({
  ...field,
  control: document.getElementById(`field-${place}`),
  unknown: document.getElementById(`unknown-${place}`),
  remark: document.getElementById(`remark-${place}`),
}));
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const MAY_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const ROUNDING = 1e-6;
const TOLERANCE = 1e-4;

const written = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4, useGrouping: false });
const titleOf = (field) => (field.symbol.length ? field.symbol.join("") : field.words);
const titles = (some) => some.map(titleOf).join(", ");

function answerFor(given) {
  const outputs = run(model.graph, model.inputs.map((name) => vector([given.get(name) ?? Number.NaN])));
  return new Map(model.outputs.map((name, place) => [name, outputs[place].data[0]]));
}

function passesItsCheck() {
  try {
    const answer = answerFor(new Map(Object.entries(model.example)));
    const agrees = ([name, value]) => Math.abs(answer.get(name) - value) <= TOLERANCE * Math.abs(value);
    return Object.entries(model.expected).every(agrees);
  } catch {
    return false;
  }
}

function whyImpossible(value, { low, high, zero }) {
  if (value === 0 ? zero : value >= low && value <= high) return "";
  if (high < model.largest) return `Give ${zero && low > 0 ? "0, or " : ""}${written(low)} to ${written(high)}.`;
  if (Math.abs(value) > model.largest) return "This number is too large.";
  return low === 0 && !zero ? "Give a number above 0." : `Give ${written(low)} or more.`;
}

// A field's `value`, and its `fault` or its `doubt` in words.
function read(field) {
  const text = field.control.value.trim().replace("\u2212", "-");
  if (field.unknown?.checked) return { doubt: "Taken as in a usual test." };
  if (!text && (field.required || field.unknown)) return { fault: "This is needed.", isEmpty: true };
  if (!text && field.condition && field.none === null) return { doubt: "Without it the range cannot be checked." };
  if (!text && !field.condition) return {};
  if (field.codes) {
    const isAlone = field.of_one_programme?.some((word) => field.codes[word] === Number(text));
    return { value: Number(text), doubt: isAlone ? "Only one programme tested this." : "" };
  }
  if (text && !NUMBER.test(text)) return { fault: "This is not a number." };
  if (MAY_BE_THOUSANDS.test(text)) return { fault: "Write thousands with no comma, and decimals with a point." };
  const value = text ? Number(text.replace(",", ".")) : field.none;
  const fault = whyImpossible(value, field.possible);
  if (fault) return { fault };
  const isOutside = value < field.min - ROUNDING * Math.abs(field.min) || value > field.max + ROUNDING * Math.abs(field.max);
  const isDoubted = field.min !== null && isOutside && !(value === 0 && field.zero);
  return { value, doubt: isDoubted ? "Outside the tested range." : "" };
}

function say(state, text) {
  document.getElementById("answer").className = state;
  document.getElementById("flag").textContent = text;
}

function show(answer) {
  for (const output of document.querySelectorAll("output")) {
    const value = answer?.get(output.name);
    output.textContent = answer ? (model.words[output.name]?.[value] ?? written(value)) : "";
    output.dataset.value = value ?? "";
  }
}

function mark(field, fault, doubt) {
  field.remark.textContent = fault || doubt || "";
  field.remark.className = fault ? "fault" : "doubt";
  field.control.setAttribute("aria-invalid", Boolean(fault));
  field.control.disabled = Boolean(field.unknown?.checked);
}

function whyNoValue(cells) {
  const faulty = cells.filter((cell) => cell.fault && !cell.isEmpty);
  const empty = cells.filter((cell) => cell.isEmpty);
  const either = cells.filter((cell) => model.one_of.includes(cell.name));
  if (faulty.length) return `No value: check ${titles(faulty)}.`;
  if (empty.length) return `No value yet: give ${titles(empty)}.`;
  if (either.length && either.every((cell) => cell.value === undefined)) return `No value yet: give one of ${titles(either)}.`;
  return "";
}

function update() {
  show(null);
  const cells = fields.map((field) => ({ ...field, ...read(field) }));
  const lacking = whyNoValue(cells);
  const answer = lacking ? null : answerFor(new Map(cells.map((cell) => [cell.name, cell.value])));
  for (const cell of cells) mark(cell, cell.fault, answer?.get("in_range") ? "" : cell.doubt);
  if (!answer) return say("none", lacking);
  if (![...answer.values()].every(Number.isFinite)) {
    return say("none", "No value: these inputs contradict each other, or the model cannot answer for them.");
  }
  show(answer);
  if (answer.get("in_range")) return say("inside", "Within the range of the tests.");
  const doubted = cells.filter((cell) => cell.doubt);
  const cause = doubted.length ? `See ${titles(doubted)}.` : "Together, the inputs go beyond the limits below.";
  const isUnknown = doubted.length && doubted.every((cell) => cell.value === undefined);
  const where = isUnknown ? "Not known to be within" : "Outside";
  return say("outside", `${where} the range of the tests, so do not rely on this value. ${cause}`);
}

// A code's value is that of one beam. Left standing, it would give a wrong number for the next.
function changed({ target }) {
  if (fields.some((field) => field.control === target && !field.user_column && !field.by_code)) {
    for (const field of fields.filter((other) => other.by_code)) field.control.value = "";
  }
  update();
}

function fill(values) {
  for (const field of fields) {
    const value = values.get(field.name) ?? field.start ?? null;
    field.control.value = value === null ? "" : Number(value.toPrecision(8));
    if (field.unknown) field.unknown.checked = false;
  }
  update();
}

if (passesItsCheck()) {
  const example = new Map(fields.map((field) => [field.name, model.example[field.name] ?? field.none]));
  document.addEventListener("input", changed);
  document.addEventListener("change", update);
  document.addEventListener("submit", (event) => event.preventDefault());
  document.getElementById("example").addEventListener("click", () => fill(example));
  document.getElementById("clear").addEventListener("click", () => fill(new Map()));
  // Among many optional fields, what is left of the example would pass unnoticed.
  fill(model.takes_table ? new Map() : example);
} else {
  say("none", "This page does not give the card's example in this browser, so it gives no values. Use run.py.");
}
