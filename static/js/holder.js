// The holder's grid. The text field is the one record of what failed: the grid shows and edits it.

const field = document.getElementById("id_failed");
start();

// Reads the forms of ageing/studies/positions.py. What it cannot read, the server explains.
function read(text) {
  const positions = new Set();
  const unread = [];
  for (const part of text.replace(/\s*[-–]\s*/g, "-").split(/[\s,;]+/).filter(Boolean)) {
    const [, first, last = first] = part.match(/^(?!0\d\d)(\d{1,4})(?:-(\d{1,4}))?$/) ?? [];
    if (first === undefined || Number(last) < Number(first)) unread.push(part);
    for (let position = Number(first); position <= Number(last); position++) positions.add(position);
  }
  return { positions, unread };
}

function start() {
  const slots = [...document.querySelectorAll(".holder button")];
  const places = [...document.querySelectorAll(".holder > div > *")];
  const inTest = slots.filter((slot) => !slot.disabled);
  const positionOf = (slot) => Number(slot.dataset.position);

  function show() {
    const { positions, unread } = read(field.value);
    let failed = 0;
    for (const slot of inTest) {
      const fails = positions.has(positionOf(slot));
      slot.ariaPressed = String(fails);
      slot.querySelector(".result").textContent = fails ? "✕ fail" : "pass";
      failed += fails;
    }
    const tally = failed ? `${failed} failed, ${inTest.length - failed} passed` : `All ${inTest.length} passed`;
    const unclear = unread.length || positions.size > failed;
    document.querySelector(".tally").textContent = unclear ? "Some typed positions are not in the test" : tally;
  }

  function toggle(slot) {
    const { positions, unread } = read(field.value);
    if (!positions.delete(positionOf(slot))) positions.add(positionOf(slot));
    field.value = [...[...positions].sort((a, b) => a - b), ...unread].join(" ");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // The grid is one stop for Tab, and the arrow keys move inside it.
  function makeTabStop(chosen) {
    for (const slot of inTest) slot.tabIndex = slot === chosen ? 0 : -1;
  }

  function move(event) {
    const across = event.target.parentElement.children.length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across, ArrowDown: across }[event.key];
    if (!step) return;
    event.preventDefault();
    let index = places.indexOf(event.target) + step;
    while (places[index] && !inTest.includes(places[index])) index += step;
    places[index]?.focus();
  }

  for (const slot of inTest) {
    slot.addEventListener("click", () => toggle(slot));
    slot.addEventListener("focus", () => makeTabStop(slot));
    slot.addEventListener("keydown", move);
  }
  field.addEventListener("input", show);
  // The Back button restores the field without an input event.
  window.addEventListener("pageshow", show);
  makeTabStop(inTest[0]);
  show();

  // On a tablet, the focus would raise a keyboard over the holder.
  const hasError = document.querySelector('[aria-invalid="true"], .notice[role="alert"]');
  if (!hasError && !matchMedia("(pointer: coarse)").matches) field.focus({ preventScroll: true });
}
