import { unitsNow } from "./address.js";
import { byId, fill, live, onFile, say, send, waiting } from "./common.js";
import { makeForm } from "./form.js";

let curve;

async function question() {
  if (!curve) throw waiting("Give the prism's sizes and its curve, to get its strengths and its tensile law.");
  return (await send("bending", curve, { typed: JSON.stringify(form.typed()), units: unitsNow() })).json();
}

function show({ values, notes, plot }) {
  say(byId("prism-status"), `${curve.name}${notes && `: ${notes}`}`);
  byId("prism-plot").src = `data:image/svg+xml,${encodeURIComponent(plot)}`;
  fill(byId("prism-values"), [["Quantity", ""], ["Value", "n"], ["90% interval", "n"]], values);
}

export const update = live(byId("prism-status"), byId("prism-results"), question, show);
export const form = makeForm("prism", { open: ["The prism"], update });
export const { restore } = form;

onFile(byId("prism-file"), (file) => {
  curve = file;
  update();
});
