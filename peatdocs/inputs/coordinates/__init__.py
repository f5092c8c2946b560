"""Map grids and grid references, and the conversion of positions into the site's own grid."""
