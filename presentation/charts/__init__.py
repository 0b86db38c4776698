"""Each graph is described once, and drawn by Plotly for pages and by matplotlib for PDFs."""
