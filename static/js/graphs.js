// Draws Plotly figures. Those that never change are drawn as the page loads.

const PLOTLY_CONFIG = {
  responsive: true,
  displaylogo: false,
  // By default, a button offers to upload the laboratory's data.
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "resetScale2d"],
  doubleClick: "autosize",
};

let loading;

// Plotly is nine tenths of a first visit, so it is fetched only once the page can be read.
function loadPlotly() {
  return (loading ??= new Promise((resolve, reject) => {
    const script = document.createElement("script");
    script.src = document.querySelector('meta[name="plotly"]').content;
    script.addEventListener("load", resolve);
    script.addEventListener("error", reject);
    document.head.append(script);
  }));
}

export async function draw(graph, { data, layout }) {
  if (!window.Plotly) graph.dataset.notice = "Loading the graph…";
  try {
    await loadPlotly();
  } catch {
    graph.dataset.notice = "The graph could not be loaded. Reload the page to try again.";
    return;
  }
  delete graph.dataset.notice;
  Plotly.react(graph, data, layout, PLOTLY_CONFIG);
}

for (const graph of document.querySelectorAll("[data-still]")) {
  draw(graph, JSON.parse(graph.previousElementSibling.textContent));
}
