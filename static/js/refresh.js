// Reloads a page that is left open, unless someone is typing in it or the server is away.

import { rememberPlace } from "./steady.js";

const seconds = document.querySelector("[data-refresh-s]")?.dataset.refreshS;

async function refresh() {
  if (document.hidden || document.activeElement.matches("input")) return;
  const answer = await fetch(document.body.dataset.sessionUrl, { redirect: "manual" }).catch(() => null);
  if (!answer?.ok) return;
  rememberPlace();
  // The mark keeps this from counting as use, so an idle sign-in still ends.
  location.replace("?unattended");
}

if (seconds) setInterval(refresh, seconds * 1000);
