"""The register of studies: its entries, its page and its exports."""
