// Draws Plotly figures. Those that never change are drawn as the page loads.

const PLOTLY_CONFIG = {
  responsive: true,
  displaylogo: false,
  // By default, a button offers to upload the laboratory's data.
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "resetScale2d"],
  doubleClick: "autosize",
};

export function draw(graph, { data, layout }) {
  Plotly.react(graph, data, layout, PLOTLY_CONFIG);
}

for (const graph of document.querySelectorAll("[data-still]")) {
  draw(graph, JSON.parse(graph.previousElementSibling.textContent));
}
