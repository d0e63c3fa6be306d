import { address, remember, unitsNow } from "./address.js";
import { askJson, byId, element, forms } from "./common.js";

// A form of the server's fields. It holds text alone: only the library reads numbers.
export function makeForm(name, { open, example, update }) {
  const [form, fields] = [byId(`${name}-form`), forms[name].map((field) => ({ ...field }))];
  const key = (field) => `${name}.${field.name}`;
  const marks = element("p", { className: "hint example-note", hidden: true }, "Yellow values are a made-up example's.");
  const groups = [...new Set(fields.map((field) => field.group))].map((group) => {
    const part = element("details", { open: open.includes(group) }, element("summary", {}, group));
    for (const field of fields.filter((each) => each.group === group)) {
      field.input = field.choices.length
        ? element("select", {}, ...["", ...field.choices].map((choice) => element("option", {}, choice)))
        : element("input", { autocomplete: "off", title: field.hint });
      [field.input.name, field.unit, field.part] = [field.name, element("span", { className: "hint" }), part];
      field.input.addEventListener("input", () => {
        field.input.classList.remove("example");
        changed();
      });
      part.append(element("label", {}, element("span", {}, field.label, element("small", { className: "hint" }, field.hint)), field.input, field.unit));
    }
    return part;
  });

  const typed = () => Object.fromEntries(fields.filter(({ input }) => input.value.trim()).map(({ name, input }) => [name, input.value]));
  const examples = () => fields.filter(({ input }) => input.classList.contains("example")).map((field) => field.name);

  function label() {
    for (const field of fields) field.unit.textContent = field[unitsNow()];
    marks.hidden = !examples().length;
  }

  function keep() {
    remember({ ...Object.fromEntries(fields.map((field) => [key(field), field.input.value])), [`${name}-example`]: examples().join(",") });
    label();
  }

  function changed() {
    keep();
    update();
  }

  function put(values, marked) {
    for (const field of fields) {
      field.input.value = values(field) ?? "";
      field.input.classList.toggle("example", marked.includes(field.name));
      if (field.input.value) field.part.open = true;
    }
  }

  function button(text, values) {
    const onclick = () => {
      put((field) => values()[field.name], Object.keys(values()));
      changed();
    };
    return element("button", { type: "button", onclick }, text);
  }

  // Gives a function that puts the converted texts in. What was typed comes back if the units are switched back.
  async function retyped(to) {
    const [units, old] = [unitsNow(), typed()];
    const found = units === to ? old : await askJson("api/page/retyped", { form: name, typed: old, units, to });
    return () => {
      for (const field of fields.filter((each) => each.input.value === old[each.name] && units !== to)) {
        const text = field.before?.becomes === old[field.name] && field.before.units === to ? field.before.text : found[field.name];
        field.before = { text: old[field.name], units, becomes: text };
        field.input.value = text;
      }
      keep();
    };
  }

  function restore() {
    const query = address();
    put((field) => query.get(key(field)), (query.get(`${name}-example`) ?? "").split(","));
    label();
  }

  const buttons = example ? [button("Fill in an example", () => example[unitsNow()]), button("Clear", () => ({}))] : [];
  form.prepend(element("p", { className: "settings" }, ...buttons), marks);
  form.querySelector(".fields").append(...groups);
  form.addEventListener("submit", (event) => event.preventDefault());
  return { fields, typed, retyped, restore, caveat: () => (examples().length ? " Some inputs are the made-up example's." : "") };
}
