// A keyboard-wedge scanner types a label's text and then Enter, wherever the cursor happens to be.
// That must open the label's page, and never send the form that is open.

const LABEL = /https?:\/\/\S+\/scan\/\w+\/\d+\/$/i;
// No hand types this many keys this fast. It also catches other barcodes, and other keyboard layouts.
const BURST_KEYS = 6;
const BURST_GAP_MS = 40;
const PAUSE_MS = 1000;

let keys = [];

function scanned(now) {
  const label = keys.map((each) => each.key).join("").match(LABEL)?.[0];
  if (label) return keys.slice(-label.length);
  let first = keys.length;
  while (first > 0 && (keys[first]?.at ?? now) - keys[first - 1].at < BURST_GAP_MS) first--;
  const burst = keys.slice(first);
  const text = burst.map((each) => each.key).join("");
  // A short code, such as H-05, is known by its letters.
  const isCode = text.length >= BURST_KEYS || (text.length >= 3 && /[a-z]/i.test(text));
  return isCode && !text.includes(" ") ? burst : [];
}

function onKey(event) {
  const field = event.target;
  if (event.key.length === 1) {
    if (event.timeStamp - keys.at(-1)?.at > PAUSE_MS) keys = [];
    keys.push({ key: event.key, at: event.timeStamp, field, before: field.value });
  } else if (event.key === "Enter") {
    const code = scanned(event.timeStamp);
    const text = code.map((each) => each.key).join("");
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
  const atBench = document.querySelector(".bench, .tap");
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !atBench && !LABEL.test(keys.map((each) => each.key).join(""))) keys = [];
    onKey(event);
  }, true);
}
