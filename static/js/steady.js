// Keeps a bench page still under the hand. After a tap or a refresh the same row is at the same
// place, and a second tap that was meant as one finds the buttons not yet ready.

import { fill } from "./folds.js";
import { button } from "./notices.js";
import { stored } from "./storage.js";

const SETTLE_MS = 800;
const TOAST_MS = 20000;
const KEY = "place";

export function rememberPlace(row = [...document.querySelectorAll(".job")].find((each) => each.getBoundingClientRect().top > 0)) {
  const open = [...document.querySelectorAll("details[id][open]")].map((each) => each.id);
  const place = { path: location.pathname, open, row: row?.id, top: row?.getBoundingClientRect().top, scrollY };
  stored(() => sessionStorage.setItem(KEY, JSON.stringify(place)));
}

async function restorePlace(place) {
  const folds = place.open.map((id) => document.getElementById(id)).filter(Boolean);
  for (const fold of folds) fold.open = true;
  await Promise.all(folds.map(fill));
  const row = document.getElementById(place.row);
  for (let fold = row?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  scrollTo(0, row ? scrollY + row.getBoundingClientRect().top - place.top : place.scrollY);
}

function settle(hold) {
  const buttons = document.querySelectorAll(".tap button, .save button");
  buttons.forEach((each) => hold(each, true));
  setTimeout(() => buttons.forEach((each) => hold(each, false)), SETTLE_MS);
}

document.addEventListener("submit", ({ target }) => target.matches(".tap") && rememberPlace(target.closest(".job, .oven")));

for (const toast of document.querySelectorAll(".toasts .notice")) {
  toast.append(button("Close", () => toast.remove()));
  if (toast.matches(".success")) setTimeout(() => toast.matches(":focus-within") || toast.remove(), TOAST_MS);
}

const place = stored(() => JSON.parse(sessionStorage.getItem(KEY)));
stored(() => sessionStorage.removeItem(KEY));
// After the drafts are listed, which moves the rows.
if (place?.path === location.pathname) addEventListener("DOMContentLoaded", () => restorePlace(place));
// A message means that a tap has just led here.
if (place || document.querySelector("[data-saved]")) settle((each, held) => (each.disabled = held));
// Nor may a double tap answer the question that its first half has raised.
else if (document.querySelector('[aria-invalid="true"]')) settle((each, held) => each.classList.toggle("untouchable", held));
