"""Reports of stored records: an evaluation, and what only the laboratory's records know."""
