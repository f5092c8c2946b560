no-site:
  title: Not a site folder
  meaning: The folder does not exist, or has no `site.yml`.
newer-format:
  title: A newer format
  meaning: The folder was written for a later version of the program. Nothing more is read.
no-house-style:
  title: No house style
  meaning: "`house_style` must name a folder that holds a `style.yml`."
nothing-to-assess:
  title: Nothing to assess
  meaning: A site needs at least one table of locations or earthworks, an AGS file or a cross-section.
not-text:
  title: Not a text file
  meaning: The file holds bytes that no text has. It is damaged, or is another kind of file under the wrong name.
yaml-syntax:
  title: Not valid YAML
  meaning: The indentation, a bracket or a quotation mark is wrong, or the file uses a tag or a second document.
yaml-comment:
  title: A value taken for a comment
  meaning: YAML drops everything after a space and a `#`. A colour or a number after `#` needs quotation marks.
unknown-key:
  title: An unknown key
  meaning: The key is misspelt, or is in the wrong block. It is an error so that a default never stands in unseen.
repeated-key:
  title: A repeated key
  meaning: One block gives a key twice, so one of the values would be lost.
missing-key:
  title: A missing key
  meaning: The key has no default. `crs` is needed once any table has coordinates.
bad-value:
  title: A value of the wrong kind
  meaning: A key or a cell holds something that is not the number, date or word that belongs there.
impossible-value:
  title: An impossible value
  meaning: The value is outside what the quantity can be, such as a negative depth or a slope of 90°.
missing-value:
  title: A missing value
  meaning: The column needs a value in every row. In an AGS file, a stratum with no base runs to the next one.
bad-crs:
  title: A grid that cannot be used
  meaning: The grid is not known. The site's own must also be projected, in metres and true to scale.
assumed-grid:
  title: A grid was assumed
  meaning: >-
    An AGS or GIS file names no grid, or coordinates are plainly degrees. `crs` under `reading` settles it.
assumed-kind:
  title: An element of no stated kind
  meaning: The file has no `kind` column, and nothing shows that the row is a turbine. It is assessed as a point.
row-outside-grid:
  title: A position outside its grid
  meaning: >-
    A row lies more than a degree outside the area of the grid that it names, or a latitude and longitude lie outside
    the site's. The usual causes are the wrong grid, swapped columns and a lost minus sign.
coarse-position:
  title: A coarse grid reference
  meaning: A reference of six figures or fewer names a square of 100 m or more, and the row is put at its south-west corner.
half-position:
  title: Half a position
  meaning: The row has one coordinate and not the other. It is kept, with no position.
unused-file:
  printed: if read
  title: A file that is not read
  meaning: Its name is not that of a table. It is a warning if it looks meant to be one, or is an old copy of one.
ambiguous-file:
  title: Two files for one table
  meaning: Such as `probes.csv` and `probes.xlsx`. `files` under `reading` settles it.
ambiguous-sheet:
  title: Which sheet?
  meaning: Several sheets of a workbook or layers of a GIS file could hold the table, or the one named is absent. `sheet` under `reading` settles it.
ambiguous-column:
  title: Which column?
  meaning: Two headings could stand for one column. `columns` under `reading` settles it.
ambiguous-unit:
  title: Which unit?
  meaning: The unit is not known, or the file gives signs of another. `units` under `reading` settles it.
ambiguous-number:
  title: Which decimal mark?
  meaning: A number such as `1,250` can be read two ways, or a column uses both marks. `decimal` under `reading` settles it. In a workbook, conditional formatting may show a sign that is not read.
ambiguous-date:
  title: Which date?
  meaning: A date such as `03/25/2026` is not possible day first. `dates` under `reading` settles it for the whole file. In a rain record, daily times of 00:00 may start or end the day.
missing-column:
  title: A missing column
  meaning: No heading stands for a column that the table needs. Rename one, or map it with `columns` under `reading`.
unused-column:
  title: A column that is not read
  meaning: Its heading is not one of the table's. It is a warning if it looks like a column that the file lacks.
no-rows:
  title: A table without rows
  meaning: The file is empty, or has only its header.
bad-row:
  title: A row that does not fit its header
  meaning: >-
    It has too many cells, as when a decimal comma splits a number, or a quotation mark is left open. In a GIS file,
    the feature is not one point.
short-row:
  title: A row with too few cells
  meaning: Its last columns are taken as empty. If a cell is missing earlier in the row, the values after it are misplaced.
skipped-row:
  title: A row that is not read
  meaning: It is a note, a total or a mean, or lies inside quotation marks. In an AGS file, it is a vane test with no result.
data-above-header:
  title: Data above the header
  meaning: A row above the headings has numbers in their columns, as when the headings are sorted along with the rows. It is not read.
repeated-id:
  title: A repeated id
  meaning: Two probes of one survey have the same id. Both are kept and assessed.
repeated-row:
  title: A repeated row
  meaning: Two rows have the same key, so anything that refers to it could mean either.
unknown-name:
  title: A name that is not known
  meaning: A row refers to an element, a pit, a hole or a material that the site does not have.
strata-order:
  title: Strata out of order
  meaning: A stratum's base is above its top, or it overlaps another. An overlap in an AGS file is only a warning.
lower-bound:
  title: The base of the peat was not reached
  meaning: The peat is at least as deep as the depth used, so the location's true factors may be lower.
buried-peat:
  title: Buried peat
  meaning: Other ground lies over the peat. The depth runs from the surface to the peat's base, with the peat's properties.
doubtful-peat:
  title: Peat or not?
  meaning: A stratum's legend and description disagree, its description names peat beside another principal soil, or it is thick turf or peaty topsoil. Or a detail, a remark or a sample speaks of peat below any in the strata.
no-natural-ground:
  title: A hole that ends in topsoil or made ground
  meaning: It is taken to have no peat, though peat may lie beneath. Accept the warning if the hole is known to have met rock.
unlogged-ground:
  title: Ground that was not logged
  meaning: >-
    Part of a hole has no stratum, or one such as "no recovery" that names no soil. Unless rock or 2 m of mineral soil
    lies over it, the depth of peat is not known, or is a lower bound.
inclined-hole:
  title: A doubtful inclination
  meaning: AGS measures it down from the horizontal. An angle of 0°, or under 45°, may have been taken from the vertical.
unused-group:
  title: AGS groups that are not used
  meaning: The file holds tests or records from which no depth or strength is taken.
off-scale:
  title: A reading off the scale
  meaning: A vane reading such as `>120` or `<2` is taken as 120 or 2.
ags-empty:
  title: An AGS file with no holes
  meaning: It has no AGS group at all, or none that names a hole.
ags-heading:
  title: A fault in an AGS heading
  meaning: A heading is repeated, or one that is needed is absent. It is an error in the groups that results come from.
ags-row:
  title: A fault in an AGS row
  meaning: The row has not one field for each heading, or the file is cut short. It is an error in the groups that results come from.
