gis-unreadable:
  title: A terrain or GIS file cannot be read
  meaning: The file is damaged, or is not in the format that its name says.
gis-link:
  title: A GIS file points elsewhere
  meaning: It links to another file or to a web address. A build follows no link, so save the data in the file itself.
gis-crs:
  title: A GIS file cannot be placed
  meaning: The file or the site has no position on the earth, or a coordinate system that cannot be used.
gis-crs-assumed:
  title: A file taken to be in the site's grid
  meaning: The file names no coordinate system.
gis-misses-site:
  title: A layer misses the site
  meaning: A layer has nothing within 1 km of the site, or the terrain has no levels there. It is not used, so whatever needs it is not assessed.
gis-unused:
  printed: if read
  title: A GIS file or feature is not used
  meaning: Its name or format is not one that is read, it is empty, or it lies beyond the ground that the site needs.
gis-layer:
  title: A layer is missing or given twice
  meaning: A setting or the zoning scheme names a file, or a layer of one, that is not there, or two could each be the layer.
gis-geometry:
  title: A broken shape
  meaning: A feature crosses itself, has no shape or is of the wrong kind. A crossed outline is mended, with a warning.
gis-attribute:
  title: An attribute is not understood
  meaning: A width, a construction, a consequence or a class of the zoning scheme has a value that is not allowed, or an attribute that is needed is missing. It is a warning where the attribute, such as `Type`, may be about something else.
gis-attribute-unused:
  title: An attribute is not used
  meaning: It is a warning if the attribute looks meant to be read, or speaks of a floating road or of temporary works. Name it in `reading`.
gis-construction-assumed:
  title: Roads taken as excavated
  meaning: A file of roads says nothing of how any of them is built.
gis-footprint:
  title: A footprint's name looks like a slip
  meaning: It is no element's name, but is much like that of an element which has no footprint.
gis-drawing:
  title: What is read of a CAD drawing
  meaning: The DXF file has several layers and none is named in `reading`, or it has entities that are not read, such as an alignment, an external reference or what is on a frozen layer. Or something is read that the drawing hides.
assumed-depth:
  title: A waypoint's comment taken for its depth
  meaning: A GPX file has no field for a depth, and most of its comments or descriptions are numbers.
gis-open:
  title: A GeoPackage is still open
  meaning: Its latest saved edits are in the `-wal` file beside it. They are read, but would be lost if the GeoPackage were copied alone.
terrain-levels:
  title: Impossible ground levels
  meaning: A tile has levels under −450 m or over 9,000 m. Or the ground drops sheer to a level of zero or less, as where a survey ends. These are usually an undeclared no-data value, and are taken as no data. A tile that is zero throughout the site is used as it is.
terrain-unit:
  title: The unit of the ground levels
  meaning: A note says that levels were converted to metres. A warning says that their unit is in doubt, and slopes with it.
terrain-rounded:
  title: Rounded ground levels
  meaning: Every level is a whole metre, half metre or foot. That can put a slope out by more than 1°, either way.
terrain-surface-model:
  title: A surface model among the ground levels
  meaning: Its name has `DSM` or the like, so it shows the tops of trees and buildings. It is left out if a model of the ground overlaps it.
terrain-disagrees:
  title: Two tiles disagree
  meaning: Where they overlap, over 1% of their levels differ by more than 2 m and a fifth of the cell. The finer is used, or the first by name.
no-datum-shift:
  title: A conversion with no datum shift
  meaning: The datum of a file or of the site is not known, or has no shift for that place, so positions may be 100 m or more out. It is a note where the ellipsoid is that of WGS 84.
terrain-gap:
  title: The terrain misses probed ground
  meaning: There is peat where there are no levels. That ground is not assessed on the maps.
coarse-terrain:
  title: Coarse ground levels
  meaning: The cells are larger than `terrain.coarse_m`. They flatten short steep slopes, so factors may be too high.
road-not-assessed:
  title: Part of a road is not assessed
  meaning: That length is off the terrain, or has no probe near enough, so the site cannot pass.
watercourse-distance:
  title: A typed distance disagrees with the map
  meaning: The distance to `gis/watercourses` is outside the typed one by more than 10 m and 10%, or would give a higher impact. The register uses the nearer of the two.
peat-surplus:
  title: More peat than the spoil areas can take
  meaning: The volume dug for the footprints and roads is greater than the capacity that passes the checks on spoil.
