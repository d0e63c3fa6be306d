// A click on a column's heading sorts by it; empty cells go last either way.
function sortKey(cell) {
  const text = cell.textContent.trim();
  const number = /^[−\d]/.test(text) ? parseFloat(text.replace("−", "-").replaceAll(",", "")) : NaN;
  return text === "–" || text === "" ? null : Number.isNaN(number) ? text.toLowerCase() : number;
}

for (const button of document.querySelectorAll("thead button")) {
  button.addEventListener("click", () => {
    const head = button.parentElement;
    const body = head.closest("table").tBodies[0];
    const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of head.parentElement.cells) other.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const keyed = [...body.rows].map((row) => [sortKey(row.cells[head.cellIndex]), row]);
    keyed.sort(([a], [b]) => (a === null) - (b === null) || sign * (a < b ? -1 : a > b ? 1 : 0));
    body.append(...keyed.map(([, row]) => row));
  });
}

// A stacked row has no headings above it, so each cell names its own.
for (const cell of document.querySelectorAll(".stacked td")) {
  cell.dataset.head = cell.closest("table").tHead.rows[0].cells[cell.cellIndex].textContent;
}

// On a phone, a figure scrolls sideways rather than shrink until its labels cannot be read.
addEventListener("load", () => {
  for (const image of document.images) image.style.setProperty("--readable", `${0.7 * image.naturalWidth}px`);
});

// A figure lists its points as [share of width, share of height, name]; the pointer names those under it.
const tip = document.getElementById("tip");
for (const image of document.querySelectorAll("img[data-points]")) {
  const points = JSON.parse(image.dataset.points);
  const show = (event) => {
    const box = image.getBoundingClientRect();
    const gap = ([x, y]) => Math.hypot(box.left + x * box.width - event.clientX, box.top + y * box.height - event.clientY);
    const near = points.filter((point) => gap(point) < 7).sort((a, b) => gap(a) - gap(b));
    tip.hidden = !near.length;
    tip.textContent = near.slice(0, 4).map((point) => point[2]).join("\n") + (near.length > 4 ? `\nand ${near.length - 4} more` : "");
    tip.style.left = `${Math.min(event.clientX + 12, innerWidth - tip.offsetWidth - 4)}px`;
    tip.style.top = `${event.clientY + 12}px`;
  };
  image.addEventListener("pointermove", show);
  image.addEventListener("pointerdown", show);
  image.addEventListener("pointerleave", () => { tip.hidden = true; });
}
