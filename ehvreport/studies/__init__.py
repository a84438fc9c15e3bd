"""One folder a study: its case model, and its steps, which read like the report."""
