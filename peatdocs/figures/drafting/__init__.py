"""The tools that every drawing uses: its style, lettering, hatching, arrows and points."""
