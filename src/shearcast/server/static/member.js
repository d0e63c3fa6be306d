import { address, remember, unitsNow } from "./address.js";
import { byId, element, fill, forms, list, live, onFile, picture, save, say, send, unreadControl, waiting } from "./common.js";
import { makeForm } from "./form.js";

const example = {
  si: { bw_mm: "300", h_mm: "700", fc_MPa: "30", cover: "30", bars: "4x28", fy_MPa: "500", stirrups: "Ø10 at 250", fyv_MPa: "500", span: "8", uniform: "40", points: "100@2" },
  us: { bw_mm: "12", h_mm: "28", fc_MPa: "4", cover: "1.5", bars: "3 #10", fy_MPa: "60", stirrups: "#3 at 10 in", fyv_MPa: "60", span: "26", uniform: "2.7", points: "22@6.5" },
};
const ORDER = ["pass", "incomplete", "fail"];
const boxes = Object.keys(forms.codes).map((value) => element("input", { type: "checkbox", value }));
const codes = () => boxes.filter((box) => box.checked).map((box) => box.value).join(",");
const verdict = (text) => element("strong", { className: text }, text);
const unread = unreadControl(byId("member-unread"), () => update());
const post = (route) => send(route, forces, { typed: JSON.stringify(form.typed()), columns: JSON.stringify(unread.columns()), codes: codes(), units: unitsNow() });
let forces;

async function question() {
  if (!forces && !Object.keys(form.typed()).length) throw waiting("Type in a member from its drawing, or fill in the example.");
  return (await post("member")).json();
}

function lead(members) {
  const worse = (a, b) => ORDER.indexOf(b.verdict) - ORDER.indexOf(a.verdict) || b.utilisation - a.utilisation;
  const worstBy = (_, at) => members.map((member) => ({ ...member.codes[at], member: member.name })).sort(worse)[0];
  return members[0].codes.map(worstBy).sort(worse).map((worst) => {
    const where = members.length > 1 ? `${worst.member}: ` : "";
    return element("div", {}, verdict(worst.verdict), ` ${worst.title}, ${worst.utilisation}`, element("span", { className: "hint wide" }, ` ${where}${worst.governs}`));
  });
}

// With the semicolons, a copy of the lines can go into the field for stirrups.
const proposal = (zones) => (zones.length ? zones.map((zone, place) => (place < zones.length - 1 ? `${zone};` : zone)) : ["none can be proposed"]);

function details({ name, drawing, codes }) {
  const heads = [["Code", ""], ["Verdict", ""], ["Utilisation", "n"], ["Governed by", "notes"], ["Proposed stirrups", "notes"]];
  const lines = (texts) => element("ul", {}, ...list(texts));
  const rows = codes.map((code) => [code.title, verdict(code.verdict), code.utilisation, lines([code.governs, ...code.notes].filter(Boolean)), lines(proposal(code.stirrups))]);
  return element("div", {}, element("h2", {}, name), picture(drawing), fill(element("table", { className: "codes" }), heads, rows));
}

function show({ members, pictures, remarks, unread: message }) {
  unread.show(message);
  byId("verdict").replaceChildren(...lead(members), form.caveat());
  byId("member-pictures").replaceChildren(...pictures.map(picture));
  byId("members").replaceChildren(...members.map(details));
  byId("member-remarks").replaceChildren(...list(remarks));
  say(byId("member-saved"), "");
}

function take(file) {
  forces = file;
  unread.reset();
  byId("forces-in").hidden = !file;
  say(byId("forces-name"), `The forces are from ${file?.name}.`);
  update();
}

export const update = live(byId("verdict"), byId("member-results"), question, show);
export const form = makeForm("member", { open: ["Section", "Steel", "Factored loads on a simple span"], example, update });

export function restore() {
  const chosen = (address().get("codes") ?? "").split(",");
  for (const box of boxes) box.checked = chosen.includes(box.value);
  form.restore();
}

byId("codes").append(...boxes.map((box) => element("label", { className: "tick" }, box, forms.codes[box.value])));
byId("codes").addEventListener("change", () => {
  remember({ codes: codes() });
  update();
});
onFile(byId("forces"), take);
byId("no-forces").addEventListener("click", () => take(undefined));
byId("member-sheet").addEventListener("click", async () => {
  try {
    save(await (await post("member-sheet")).blob(), "design check.html");
  } catch (error) {
    say(byId("member-saved"), error.message, true);
  }
});
