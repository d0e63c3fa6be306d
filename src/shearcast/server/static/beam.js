import { address, remember, unitsNow } from "./address.js";
import { askJson, byId, element, fill, list, live, picture, say, waiting } from "./common.js";
import { makeForm } from "./form.js";

const example = {
  si: { bw_mm: "300", d_mm: "450", h_mm: "500", a_mm: "1500", fc_MPa: "35", As_mm2: "2450", fy_MPa: "500" },
  us: { bw_mm: "12", d_mm: "18", h_mm: "20", a_mm: "60", fc_MPa: "5", As_mm2: "3.8", fy_MPa: "60" },
};
const OWN = "Your own columns";
const [level, against] = ["level", "against"].map(byId);

async function question() {
  const typed = form.typed();
  if (!Object.keys(typed).length) throw waiting("Type in a beam, or fill in the example.");
  const varied = form.fields.filter((field) => field.name in typed && (field.numeric || (field.group === OWN && !field.choices.length)));
  against.replaceChildren(...varied.map((field) => element("option", { value: field.name }, field.label)));
  against.value = [address().get("against"), "a_mm"].find((name) => name in typed) ?? "";
  return askJson("api/page/strength", { typed, level: level.value, units: unitsNow(), against: against.value });
}

function show({ lead, unit, models, notes, pictures, nearest, curve, curve_of: model, sheet }) {
  say(byId("lead"), lead + form.caveat());
  byId("pictures").replaceChildren(...pictures.map(picture));
  byId("curve").replaceChildren(picture(curve));
  byId("curve-of").textContent = model && `, by ${model}`;
  byId("tests").hidden = !nearest.length;
  byId("learned").hidden = !nearest.length && !curve;
  fill(byId("nearest"), [["Test", ""], ["d", "n"], ["a/d", "n"], ["f'c", "n"], ["Strength", "n"], ["Stress", "n"], ["Notes", "notes"]], nearest);
  fill(byId("models"), [["Model", ""], ["Name", "hint"], [`Strength (${unit})`, "n"], ["Notes", "notes"]], models);
  byId("notes").replaceChildren(...list(notes));
  byId("sheet").href = sheet;
}

export const update = live(byId("lead"), byId("results"), question, show);
export const form = makeForm("beam", { open: [OWN, "Section", "Steel"], example, update });

export function restore() {
  level.value = address().get("level") === "design" ? "design" : "mean";
  form.restore();
}

for (const choice of [level, against]) {
  choice.addEventListener("change", () => {
    remember({ [choice.id]: choice.value });
    update();
  });
}
