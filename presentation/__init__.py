"""Results as blocks, charts, PDFs, text and workbooks. Nothing here needs Django."""
