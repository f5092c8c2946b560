"""Charts of results on axes. A template names one by its module and function, as ``ground.depth_histogram``."""
