// The grid of measured values: Enter moves on, a pasted column spreads out, and the mean shows.

const cells = [...document.querySelectorAll(".values input")];
const folded = document.querySelector(".bench details");
const tally = document.querySelector(".tally");
const isInView = (cell) => !folded?.contains(cell) || folded.open;

function show() {
  const typed = cells.filter((cell) => cell.value.trim());
  if (typed.some((cell) => !isInView(cell))) folded.open = true;
  const mean = typed.reduce((sum, cell) => sum + Number(cell.value.replace(",", ".")), 0) / typed.length;
  const count = `${typed.length} value${typed.length === 1 ? "" : "s"}`;
  tally.textContent = Number.isFinite(mean) ? `${count}, mean ${Number(mean.toPrecision(5))}` : count;
}

for (const [index, cell] of cells.entries()) {
  cell.addEventListener("input", show);
  // Instruments send Enter after each value, which must not save half a group.
  cell.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const next = cells[index + 1];
    (next && isInView(next) ? next : document.getElementById("id_time_h")).focus();
  });
  cell.addEventListener("paste", (event) => {
    const values = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n|\t/);
    if (values.length < 2) return;
    event.preventDefault();
    if (index + values.length > cells.length) {
      tally.textContent = `Not pasted: ${values.length} values, and ${cells.length - index} specimens from here.`;
      return;
    }
    values.forEach((value, offset) => (cells[index + offset].value = value.trim()));
    cell.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

show();
if (!document.querySelector('[aria-invalid="true"], .notice[role="alert"]')) cells[0]?.focus();
