"""Charts, logs, plans and web maps of an ``Assessment``. They draw results, and never calculate one.

A drawing is a function ``(assessment, **arguments)`` that draws at the printed size. A plan returns a ``Paper``, and a
chart or a diagram a matplotlib figure. ``catalogue.py`` finds a drawing by name, and ``render.py`` turns it into the
files that the outputs place.
"""
