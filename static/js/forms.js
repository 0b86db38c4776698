// For every form: lead the eye to the first error, send a double click once, and stay on the page
// if the server could not take the form.

import { link, notify } from "./notices.js";

const BUSY_MS = 4000;
const TIMEOUT_MS = 8000;
const { sessionUrl, signInUrl } = document.body.dataset;

document.querySelector('[aria-invalid="true"]')?.focus();
document.querySelector("[data-print]")?.addEventListener("click", () => print());

// A tab that leads to another kind of the same form takes the named fields along.
document.querySelector("[data-carry]")?.addEventListener("click", ({ target, currentTarget }) => {
  if (!target.href) return;
  const address = new URL(target.href);
  for (const name of currentTarget.dataset.carry.split(" ")) {
    const field = document.querySelector(`main [name="${name}"]`);
    if (field) address.searchParams.set(name, field.value);
  }
  target.href = address;
});

// Returns what to tell the user, if the form cannot be sent.
async function obstacle(form) {
  try {
    const response = await fetch(sessionUrl, { redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.type === "opaqueredirect") {
      const signIn = link("Sign in again", `${signInUrl}?${new URLSearchParams({ next: location.pathname + location.search })}`);
      if (!form.dataset.draft) signIn.target = "_blank";
      return ["Not saved: your sign-in has ended.", signIn, "and then save once more. What you typed is kept."];
    }
    // A sign-in in another tab has given the session a new token.
    form.elements.csrfmiddlewaretoken.value = (await response.json()).csrf_token;
    return null;
  } catch {
    return ["Not saved: the server cannot be reached. What you typed is kept; save again when the connection is back."];
  }
}

function guard(form) {
  let cleared = !sessionUrl || form.closest("header");
  form.addEventListener("submit", async (event) => {
    if (cleared) return;
    event.preventDefault();
    if (form.ariaBusy) return;
    form.ariaBusy = "true";
    const problem = await obstacle(form);
    if (problem) {
      notify(form.matches(".bench") ? form : document.querySelector("main"), "unsent", "error", ...problem).scrollIntoView({ block: "center" });
      form.ariaBusy = null;
      return;
    }
    cleared = true;
    form.requestSubmit(event.submitter);
    cleared = false;
    // If the request goes nowhere, the form must be usable again.
    setTimeout(() => (form.ariaBusy = null), BUSY_MS);
  });
}

export function guardForms(root) {
  root.querySelectorAll('form[method="post"]').forEach(guard);
}

guardForms(document);
