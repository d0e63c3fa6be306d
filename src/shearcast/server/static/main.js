import { address, remember } from "./address.js";
import * as beam from "./beam.js";
import { byId } from "./common.js";
import * as member from "./member.js";
import * as prism from "./prism.js";
import "./table.js";

const views = { member, beam, table: prism };
const units = byId("units");

function show() {
  const name = Object.hasOwn(views, location.hash.slice(1)) ? location.hash.slice(1) : "member";
  for (const part of document.querySelectorAll("[data-view]")) part.hidden = part.dataset.view !== name;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  views[name].update();
}

function restore() {
  units.value = address().get("units") === "us" ? "us" : "si";
  for (const view of Object.values(views)) view.restore();
  show();
}

units.addEventListener("change", async () => {
  const to = units.value;
  try {
    // All forms change together with the address, or none does.
    const changes = await Promise.all(Object.values(views).map((view) => view.form.retyped(to)));
    if (to !== units.value) return;
    remember({ units: to });
    for (const change of changes) change();
  } catch {
    units.value = address().get("units") ?? "si";
  }
  show();
});

addEventListener("popstate", restore);
addEventListener("pageshow", restore);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const box = event.target.closest?.(".drop") ?? document.querySelector("[data-view]:not([hidden]) .drop");
  const input = box?.querySelector("input") ?? byId("file");
  if (!box) location.hash = "table";
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change"));
});
restore();
