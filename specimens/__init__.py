"""What is tested: wire batches, their twist specifications, and holders."""
