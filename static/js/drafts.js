// Keeps a half-entered form in this browser until the server says that it is saved.

import { button, link, notify } from "./notices.js";
import { stored } from "./storage.js";

const { user, userName } = document.body.dataset;
const prefix = `draft:${user}:`;
const form = document.querySelector("form[data-draft]");
const key = prefix + location.pathname;

const read = (name) => stored(() => JSON.parse(localStorage.getItem(name)));
const forget = (name) => stored(() => localStorage.removeItem(name));
const names = () => (stored(() => Object.keys(localStorage)) ?? []).filter((name) => name.startsWith("draft:"));
const pathOf = (name) => name.replace(/^draft:[^:]*:/, "");
const fields = () => [...form.querySelectorAll("input:not([type=hidden]), select, textarea")];
const property = (field) => (field.type === "checkbox" ? "checked" : "value");

function isChanged(field) {
  if (field.options) return !field.selectedOptions[0]?.defaultSelected && field.selectedIndex > 0;
  return field.type === "checkbox" ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
}

function keep() {
  const changed = fields().filter((field) => "unsaved" in form.dataset || isChanged(field));
  // A correction is kept whole, with the values that it began from. The server can then tell
  // whether a colleague has changed the record since.
  const base = form.elements.base?.value;
  const values = Object.fromEntries((base ? fields() : changed).map((field) => [field.name, field[property(field)]]));
  const draft = { what: form.dataset.draft, by: userName, base, values, typed: changed.map((field) => field.name) };
  if (changed.length) stored(() => localStorage.setItem(key, JSON.stringify(draft)));
  else forget(key);
  form.querySelector(".unsaved").textContent = changed.length ? "Not saved yet" : "";
}

const fits = (draft) => draft?.what === form.dataset.draft && Boolean(draft.base) === Boolean(form.elements.base);

function summary({ values, typed = Object.keys(values) }) {
  const label = (name) => form.elements[name]?.labels?.[0]?.firstChild.textContent.trim() ?? name;
  const text = (name) => [...(form.elements[name]?.options ?? [])].find((option) => option.value === values[name])?.text ?? values[name];
  return typed.filter((name) => values[name]).map((name) => `${label(name)}: ${text(name)}`).join("; ");
}

function restore({ what, base, values }) {
  const isOutdated = base !== form.elements.base?.value;
  if (base) form.elements.base.value = base;
  for (const field of fields().filter((each) => each.name in values)) {
    field[property(field)] = values[field.name];
    field.dispatchEvent(new Event("input", { bubbles: true }));
    if (isChanged(field) && field.closest("details")) field.closest("details").open = true;
  }
  const outdated = isOutdated ? ["The record has been changed since. Saving first shows you that change."] : [];
  notify(form, "draft", "warning", `Your unsaved entry is restored: ${what}.`, ...outdated, button("Discard it", discard));
}

function discard() {
  forget(key);
  location.replace(location.pathname + location.search);
}

function showColleagues() {
  for (const name of names().filter((each) => each !== key && pathOf(each) === location.pathname)) {
    const draft = read(name);
    if (!fits(draft)) continue;
    const takeOver = button("Take it over", () => {
      form.reset();
      restore(draft);
      forget(name);
      notify(form, name);
    });
    notify(form, name, "warning", `${draft.by ?? "A colleague"} began ${draft.what} on this device, and has not saved it (${summary(draft)}).`, takeOver);
  }
}

function start() {
  const draft = read(key);
  form.addEventListener("input", keep);
  if ("unsaved" in form.dataset) keep();
  else if (fits(draft)) restore(draft);
  else if (draft) {
    // That entry has been recorded since, perhaps by this very draft. Only its writer can tell.
    notify(form, "draft", "warning", `Your entry for ${draft.what} was not confirmed as saved (${summary(draft)}). Check it against what is recorded.`, button("Forget it", discard));
  }
  showColleagues();
}

function listDrafts(place) {
  for (const name of names()) {
    const draft = read(name);
    const forgetIt = button("Forget it", () => {
      forget(name);
      notify(place, name);
    });
    const whose = name.startsWith(prefix) ? "Not saved yet:" : `Not saved yet by ${draft?.by ?? "a colleague"}:`;
    if (draft) notify(place, name, "warning", whose, link(draft.what, pathOf(name)), forgetIt);
  }
}

for (const notice of document.querySelectorAll("[data-saved]")) forget(prefix + notice.dataset.saved);
// After the grids' own scripts, which must see the restored values.
if (form) addEventListener("DOMContentLoaded", start);
const list = document.querySelector("[data-drafts]");
if (list) listDrafts(list);
