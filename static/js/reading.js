// A file is stored as the page last read it, so a changed role must be read before it is stored.

import { notify } from "./notices.js";

document.querySelector("#reading").addEventListener("change", () => {
  for (const button of document.querySelectorAll("[data-stores]")) {
    button.disabled = true;
    notify(button.closest(".buttons"), "unread", "warning", "Press “Read it again” to see what your change does.");
  }
});
