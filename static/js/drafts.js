// Keeps a half-entered form in this browser until the server says that it is saved.

import { button, link, notify } from "./notices.js";

const prefix = `draft:${document.body.dataset.user}:`;
const form = document.querySelector("form[data-draft]");
const key = prefix + location.pathname;

// A browser may refuse storage. The form then works as it would without drafts.
function stored(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

const read = (name) => stored(() => JSON.parse(localStorage.getItem(name)));
const forget = (name) => stored(() => localStorage.removeItem(name));
const fields = () => [...form.querySelectorAll("input:not([type=hidden]), select, textarea")];
const property = (field) => (field.type === "checkbox" ? "checked" : "value");

function isChanged(field) {
  if (field.options) return !field.selectedOptions[0]?.defaultSelected && field.selectedIndex > 0;
  return field.type === "checkbox" ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
}

function keep() {
  const all = "unsaved" in form.dataset;
  const values = Object.fromEntries(fields().filter((field) => all || isChanged(field)).map((field) => [field.name, field[property(field)]]));
  const typed = Object.keys(values).length > 0;
  if (typed) stored(() => localStorage.setItem(key, JSON.stringify({ what: form.dataset.draft, values })));
  else forget(key);
  form.querySelector(".unsaved").textContent = typed ? "Not saved yet" : "";
}

function restore({ values }) {
  for (const field of fields().filter((each) => each.name in values)) {
    field[property(field)] = values[field.name];
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
  notify(form, "draft", "warning", "Your unsaved entry is restored.", button("Discard it", discard));
}

function discard() {
  forget(key);
  location.replace(location.pathname);
}

function start() {
  const draft = read(key);
  form.addEventListener("input", keep);
  if ("unsaved" in form.dataset) keep();
  else if (draft?.what === form.dataset.draft) restore(draft);
  else if (draft) {
    // That entry has been recorded since, perhaps by this very draft. Only its writer can tell.
    const typed = Object.entries(draft.values).filter(([, value]) => value).map(([name, value]) => `${form.elements[name]?.labels?.[0]?.firstChild.textContent.trim() ?? name}: ${value}`);
    notify(form, "draft", "warning", `Your entry for ${draft.what} was not confirmed as saved (${typed.join("; ")}). Check it against what is recorded.`, button("Forget it", discard));
  }
}

function listDrafts(place) {
  for (const name of stored(() => Object.keys(localStorage)) ?? []) {
    if (name.startsWith(prefix)) {
      const forgetIt = button("Forget it", () => {
        forget(name);
        notify(place, name);
      });
      notify(place, name, "warning", "Not saved yet:", link(read(name).what, name.slice(prefix.length)), forgetIt);
    }
  }
}

for (const notice of document.querySelectorAll("[data-saved]")) forget(prefix + notice.dataset.saved);
// After the grids' own scripts, which must see the restored values.
if (form) addEventListener("DOMContentLoaded", start);
const list = document.querySelector("[data-drafts]");
if (list) listDrafts(list);
