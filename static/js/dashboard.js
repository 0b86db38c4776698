// Draws a study's graphs, and keeps the page up to date.

import { draw } from "./graphs.js";

const POLL_MS = 1000;
const CUT_OFF = "The server cannot be reached, so this page may be out of date. It keeps trying.";
const TIMEOUT_MS = 10000;

const connection = document.getElementById("connection");
let seen;

function show({ version, figures, parts = {} }) {
  seen = version;
  for (const [name, html] of Object.entries(parts)) {
    const part = document.querySelector(`[data-part="${name}"]`);
    const focused = part.contains(document.activeElement) && document.activeElement.href;
    part.innerHTML = html;
    [...part.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
  }
  for (const [name, figure] of Object.entries(figures)) {
    const graph = document.querySelector(`[data-figure="${name}"]`);
    graph.hidden = !figure;
    graph.nextElementSibling.hidden = Boolean(figure);
    if (figure) draw(graph, figure);
  }
}

// Returns why the page is not up to date, if it is not.
async function update() {
  try {
    const response = await fetch(`${connection.dataset.liveUrl}?seen=${seen}`, {
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (response.type === "opaqueredirect") return "You are signed out, so this page is not updating. Reload it to sign in.";
    // A proxy gives these answers for a server that is down.
    if ([502, 504].includes(response.status)) return CUT_OFF;
    if (!response.ok) return "The server reports an error, so this page may be out of date. It keeps trying.";
    if (response.status === 200) show(await response.json());
    return "";
  } catch {
    return CUT_OFF;
  }
}

async function poll() {
  if (!document.hidden) {
    const problem = await update();
    if (connection.textContent !== problem) connection.textContent = problem;
    connection.hidden = !problem;
  }
  setTimeout(poll, POLL_MS);
}

show(JSON.parse(document.getElementById("graph-data").textContent));
setTimeout(poll, POLL_MS);
