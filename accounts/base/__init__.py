"""What every page and API route is built on, so that each one knows who may act."""
