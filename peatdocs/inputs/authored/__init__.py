"""What the engineer adds to the report: text, templates and pictures."""
