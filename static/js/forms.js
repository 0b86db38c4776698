// For every form: lead the eye to the first error, and send a double click once.

document.querySelector('[aria-invalid="true"]')?.focus();

const BUSY_MS = 4000;

for (const form of document.querySelectorAll('form[method="post"]')) {
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy) {
      event.preventDefault();
      return;
    }
    form.ariaBusy = "true";
    // If the request goes nowhere, the form must be usable again.
    setTimeout(() => (form.ariaBusy = null), BUSY_MS);
  });
}
