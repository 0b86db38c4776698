"""What is tested: wire batches, materials, twist specifications and holders."""
