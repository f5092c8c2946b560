part-not-assessed:
  title: A check that could not be made
  meaning: >-
    A part of the works lacks a check that it needs, or has no probe near enough, so the site cannot pass. Accepting the
    warning does not change the verdict.
off-footprint:
  title: An element off its own shape
  meaning: >-
    An element's coordinates lie outside its footprint, or far from its line. One of them may be from an earlier layout.
    The ground under a footprint and at the coordinates both count.
design-value-differs:
  title: A design value that the ground does not bear out
  meaning: >-
    An element's typed depth is outside the range that the probes show where it stands by more than 0.3 m and a quarter,
    or its slope is outside the terrain's by more than 2° and a quarter. It may have moved. The worse of the two governs.
    An earthwork gets the same warning if it was checked on better ground than is mapped or given for its place.
judgement:
  title: A judgement that cannot be applied
  meaning: An entry in `judgements` is not about exactly one measurement, or another entry is about the same one.
outside-study-area:
  title: Data outside the study area
  meaning: These rows are left out of every result, and listed in the report and in `left_out.csv`.
works-beyond-study-area:
  title: Works outside the study area
  meaning: A study area never leaves works out, so it is widened to take them in, with the ground close around them.
