import { ask, byId, described, element, fill, list, say } from "./common.js";

const EXAMPLE = { bw_mm: 300, d_mm: 450, h_mm: 500, a_mm: 1500, fc_MPa: 35, As_mm2: 2450, fy_MPa: 500 };
const OPEN = ["Section", "Steel"];
const [form, units, level, lead] = ["beam", "units", "level", "lead"].map(byId);
const { fields } = await described;
const force = fields.find((field) => field.si.name === "V_demand_kN");
let latest = 0, timer;

for (const group of new Set(fields.map((field) => field.group))) {
  const part = element("details", { open: OPEN.includes(group) }, element("summary", {}, group));
  for (const field of fields.filter((each) => each.group === group)) {
    field.input = field.choices.length
      ? element("select", {}, ...["", ...field.choices].map((choice) => element("option", {}, choice)))
      : element("input", { inputMode: field.si.name === "N_kN" ? "text" : "decimal", autocomplete: "off", value: EXAMPLE[field.si.name] ?? "" });
    field.unit = element("span", { className: "hint" });
    field.system = "si";
    part.append(element("label", {}, field.label, field.input, field.unit));
  }
  form.append(part);
}

function convert() {
  for (const field of fields) {
    const [from, to] = [field[field.system], field[units.value]];
    const text = field.input.value.trim();
    if (text && from.factor !== to.factor && Number.isFinite(Number(text.replace(",", ".")))) {
      // What was typed comes back unchanged if the units are switched back.
      const back = field.converted === text ? field.typed : Number(((Number(text.replace(",", ".")) * from.factor) / to.factor).toPrecision(6));
      [field.typed, field.converted] = [text, String(back)];
      field.input.value = back;
    }
    [field.system, field.input.name, field.unit.textContent] = [units.value, to.name, to.unit];
  }
}

const digits = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });
const strength = (kN) => (kN === null ? "–" : digits(kN / force[units.value].factor));

function show({ models, notes, section, chart }) {
  const { unit } = force[units.value];
  const best = models.find((model) => model.name === "hybrid" && model.V);
  const checked = models.some((model) => model.utilisation !== null);
  const warning = best?.in_range ? "" : " The beam is unlike the tests behind the model; see its notes.";
  const otherwise = level.value === "design" ? "Design resistances by each code. The strengths that you give count as characteristic." : "The recommended model gives no value; see the notes.";
  say(lead, best ? `${strength(best.V)} ${unit}, failing by ${best.mode ?? "shear"}. 90% interval: ${strength(best.low)} to ${strength(best.high)} ${unit}.${warning}` : otherwise);
  // The server draws these from numbers and the models' names alone.
  byId("section").innerHTML = section;
  byId("chart").innerHTML = chart;
  const check = (model) => (model.utilisation === null ? ["–", "–"] : [model.utilisation.toFixed(2), model.stirrups_needed_pct === null ? "none suffice" : digits(model.stirrups_needed_pct)]);
  fill(
    byId("models"),
    [["Model", ""], [`Strength (${unit})`, "n"], ...(checked ? [["Utilisation", "n"], ["Stirrups needed (%)", "n"]] : []), ["Notes", "notes"]],
    models.map((model) => [model.name, strength(model.V), ...(checked ? check(model) : []), model.notes.join("; ")]),
  );
  byId("notes").replaceChildren(...list(notes));
}

async function update() {
  const mine = ++latest;
  const values = Object.fromEntries([...new FormData(form)].filter(([, text]) => text.trim()));
  const settings = { level: level.value, units: units.value };
  try {
    const body = JSON.stringify({ values, ...settings });
    const answer = await (await ask("api/beam", { method: "POST", headers: { "Content-Type": "application/json" }, body })).json();
    if (mine !== latest) return;
    show(answer);
    byId("sheet").href = `sheet?${new URLSearchParams({ ...values, ...settings })}`;
    byId("results").hidden = false;
  } catch (error) {
    if (mine !== latest) return;
    // The last beam's numbers must not stand beside this one's inputs.
    byId("results").hidden = true;
    say(lead, error.message, true);
  }
}

form.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(update, 120);
});
form.addEventListener("submit", (event) => event.preventDefault());
level.addEventListener("change", update);
units.addEventListener("change", () => (convert(), update()));
convert();
update();
