"""Study, set and specimen, which every test method shares, and their evaluation."""
