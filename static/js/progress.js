// Shows how far a form's work is, while the browser waits for its answer.

const POLL_MS = 500;

const panel = document.querySelector("[data-progress-url]");
const bar = panel?.querySelector("progress");
let timer;

async function poll() {
  panel.hidden = false;
  try {
    const { text, share } = await (await fetch(panel.dataset.progressUrl)).json();
    // The last answers can come after the work has ended, and must not turn the bar back.
    if (share !== null) {
      bar.value = share;
      panel.querySelector("span").textContent = text;
    }
  } catch {
    // Some browsers ask nothing while a page loads. The bar then only shows that work goes on.
  }
  timer = setTimeout(poll, POLL_MS);
}

panel?.closest("form").addEventListener("submit", (event) => {
  if (!event.defaultPrevented) timer ??= setTimeout(poll, POLL_MS);
});

addEventListener("pagehide", () => {
  clearTimeout(timer);
  timer = undefined;
  if (panel) panel.hidden = true;
});
