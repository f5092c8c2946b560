"""Access to a site's files: where they may lie, how their bytes become text, and their hashes."""
