"""Reports as PDF files, which Typst sets."""
