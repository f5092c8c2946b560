"""The files for Word, for the checker's spreadsheet and for GIS. The same inputs give the same bytes."""
