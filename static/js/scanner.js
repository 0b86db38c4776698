// A keyboard-wedge scanner types a label's text and then Enter, wherever the cursor happens to be.
// That must open the label's page, and never send the form that is open.

const LABEL = /https?:\/\/\S+\/scan\/\w+\/\d+\/$/i;
// Other barcodes, and other keyboard layouts, are known by their speed. Short ones must not look
// like a list of positions or a number of hours with a fraction.
const CODE = /^(\S{6,}|\d{3,}|(?=.*[a-z])\S{3,})$/i;
// No hand keeps up keys this close together.
const BURST_GAP_MS = 40;
// A wireless scanner can be this late with a key, though not with two in a row.
const STALL_MS = 400;
const PAUSE_MS = 1000;

let keys = [];

const textOf = (some) => some.map((each) => each.key).join("");

// The keys before an Enter that a scanner sent, if any.
function scanned(now) {
  const label = textOf(keys).match(LABEL)?.[0];
  if (label) return keys.slice(-label.length);
  const gapsAfter = keys.map((each, index) => (keys[index + 1]?.at ?? now) - each.at);
  const isFast = (gap) => gap < BURST_GAP_MS;
  const isLate = (gap) => gap >= BURST_GAP_MS && gap < STALL_MS;
  let code = [];
  for (let first = keys.length - 1; first >= 0; first--) {
    const [before, after] = [gapsAfter[first - 1], gapsAfter[first]];
    if (after >= STALL_MS || (isLate(before) && isLate(after))) break;
    if (isFast(before)) continue;
    const gaps = gapsAfter.slice(first);
    const isMostlyFast = 3 * gaps.filter(isFast).length >= 2 * gaps.length;
    if (isMostlyFast && CODE.test(textOf(keys.slice(first)))) code = keys.slice(first);
  }
  return code;
}

function onKey(event) {
  const field = event.target;
  if (event.key.length === 1) {
    if (event.timeStamp - keys.at(-1)?.at > PAUSE_MS) keys = [];
    keys.push({ key: event.key, at: event.timeStamp, field, before: field.value });
  } else if (event.key === "Enter") {
    const code = scanned(event.timeStamp);
    const text = textOf(code);
    keys = [];
    // An instrument sends its value the same way.
    if (!text || (field.closest(".values") && !LABEL.test(text))) return;
    event.preventDefault();
    event.stopPropagation();
    if (code[0].field.matches("input, textarea, select")) {
      code[0].field.value = code[0].before;
      code[0].field.dispatchEvent(new Event("input", { bubbles: true }));
    }
    location.assign(`${document.body.dataset.scanUrl}?${new URLSearchParams({ code: text })}`);
  }
}

// Only on the bench's pages does a stray Enter do harm; elsewhere a label is still followed.
if (document.body.dataset.scanUrl) {
  const atBench = document.querySelector(".bench, .tap, .log");
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !atBench && !LABEL.test(textOf(keys))) keys = [];
    onKey(event);
  }, true);
}
