"""The tools that drawings use: sizes, fonts and lettering for all, and the style, hatching and arrows of charts."""
