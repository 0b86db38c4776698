// Fetches the rows of a fold when it is first opened, so that a large laboratory's page stays small.

import { guardForms } from "./forms.js";

const fetching = new WeakMap();

async function replace(standIn) {
  const response = await fetch(standIn.dataset.rows, { redirect: "manual" }).catch(() => null);
  // The stand-in's link still leads to every row, and the next opening tries again.
  if (!response?.ok) return fetching.delete(standIn);
  const rows = document.createRange().createContextualFragment(await response.text());
  guardForms(rows);
  standIn.replaceWith(rows);
}

export async function fill(fold) {
  const standIn = fold.querySelector(":scope > [data-rows]");
  if (!standIn) return;
  if (!fetching.has(standIn)) fetching.set(standIn, replace(standIn));
  standIn.ariaBusy = "true";
  await fetching.get(standIn);
  standIn.ariaBusy = null;
}

document.addEventListener("toggle", ({ target }) => target.open && fill(target), { capture: true });
