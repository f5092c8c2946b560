# How each column of a result table counts in the fingerprint. A pattern is table.column, and * is any name.
# A column that is not named here is ordinary. A change to this file puts signed reports back to draft.

left_out:
  - "*.file"              # The inputs are covered already, and a file's name may change its letter case.
  - "*.line"
  - "*.longitude"         # These follow from the easting, and from the datum grids that a machine has.
  - "*.latitude"
  - section_slices.*      # Many surfaces have nearly the lowest factor, and a search may end on any of them.
  - sections.surface
  - sections.combination
  - sections.loads_on
  - sections.weak_layer   # The section's id and its road are covered already.
  - cuts.circle_*
  - works.place           # Two sections of one road may differ by less than their searches do.
  - realignments.method_*

# A number x is rounded on the scale asinh(x), so a step is a share of a large number and a fixed amount of a small one.
# One that lies within `doubt` of the edge between two steps may have fallen on its other side on the signer's machine.
ordinary: {step: 0.0005, doubt: 0.000001}
positions:
  step: 0.0000002         # 0.1 m in a grid reference of 500,000 m
  doubt: 0.000000001
  columns: ["*.*easting", "*.*northing"]
searched:                 # A search or an iteration stops anywhere within its tolerance.
  step: 0.004
  doubt: 0.0005
  columns: [sections.fos*, cuts.fos_*, cuts.governing, cuts.steepest_deg, works.factor, realignments.factor_*,
            next_probes.chance, catchments.area_ha, peat_layers.*_shallower_m3, peat_layers.*_deeper_m3]

findings_left_out: [section-trials-unsolved]
