"""The data that the study area and the engineer's judgements set aside, and how much that matters."""
