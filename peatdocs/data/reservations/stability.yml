# Each reservation's `clause`, which every output gives before the parts concerned, and `when` it is made.
# A name in braces is filled from the results.
no-undrained-analysis:
  clause: short-term stability has not been assessed
  when: A material has no undrained strength.
no-drained-analysis:
  clause: long-term stability has not been assessed
  when: A material has no drained strength.
low-limit:
  clause: the limit of {limit} is lower than the usual 1.3
  when: The site sets a global factor of safety under 1.3.
low-limit-of-check:
  clause: some works pass only on a limit that is lower than the usual 1.3
  when: An earthwork or a section has a limit of its own, and passes with a factor of safety under 1.3.
low-partial-factors:
  clause: the partial factors are lower than those of Combination 2 of Eurocode 7
  when: The site uses Combination 1 alone, or sets a partial factor under that of Combination 2.
base-not-reached:
  clause: the full depth was not found everywhere
  when: A factor rests on a depth that is only a lower bound.
low-water-table:
  clause: the result depends on a low water table
  when: Ground passes at the site's water level, and would fall short if saturated.
coarse-terrain:
  clause: the ground levels are too coarse to show short, steep slopes
  when: The terrain's cells are larger than `terrain.coarse_m`.
smoothed-slopes:
  clause: slopes are taken over {length} m, which can hide a short bank
  when: "`terrain.slope_length_m` is over 20."
doubtful-terrain:
  clause: the ground levels may not give true slopes
  when: The levels are rounded, all zero, from a surface model, not levels by their name, or in a doubtful unit, or two tiles disagree.
ground-not-mapped:
  clause: part of the {where} could not be assessed
  when: At least 1% of the site is out of reach of the probes, or off the terrain.
road-weak-layer:
  clause: a floating road passes only if there is no weak layer beneath it
  when: A floating road passes, and would fall short with the supposed weak layer.
stage-short:
  clause: the works would fall short part of the way through construction
  when: An earlier stage of a cross-section is under its limit.
drawdown-short:
  clause: a slope relies on standing water that could fall quickly
  when: A cross-section is under its limit after rapid drawdown.
section-in-doubt:
  clause: the analysis of a cross-section raised doubts
  when: There is a warning about how a section's factor was found.
risk-remains:
  clause: a risk stays too high after controls
  when: A register's rating still calls for notable controls after them.
register-incomplete:
  clause: the risk {registers} incomplete
  when: A register has a factor that is not assessed.
mechanism-remains:
  clause: a risk stays too high after mitigation
  when: A mechanism's rating still calls for action after mitigation.
movement:
  clause: measured movement has reached a level that calls for action
  when: An instrument stands at a trigger level.
sides-failing:
  clause: the sides of an excavation were failing when last recorded
  when: An excavation's last record shows squeezing or collapse.
missing-text:
  clause: there is no {texts}
  when: The desk study or the account of the walkover is missing.
weaker-ground:
  clause: some tests found weaker ground than is assumed
  when: More would fall short at the lowest vane reading than does at the design strength.
weaker-soil-there:
  clause: some works pass on the soil that is taken for them, but would not on another that is given for the same ground
  when: An element or a typed earthwork passes on its own soil, and would fall short on another that a probe or its element gives there.
deeper-ground:
  clause: the {soil} is deeper in places than is assumed
  when: An element would fall short at a depth that was found at or near it.
doubtful-data:
  clause: some of the data appear to be wrong
  when: A warning about a position, the unit of a depth or rows above a header has not been accepted.
peat-in-doubt:
  clause: a log leaves it in doubt whether there is more peat than is counted
  when: A `doubtful-peat` or `no-natural-ground` warning has not been accepted.
depth-interpolated:
  clause: some of the works have no probe on or beside them, so their depth is estimated
  when: A part passes, and its nearest probe is further off than `audit.nearby_m`.
slope-not-mapped:
  clause: no ground levels show the slope over the whole of a footprint
  when: A footprint passes on its element's typed slope, with no terrain under it.
maps-off:
  clause: the ground between the probes was not mapped
  when: The site has terrain, and switches `stability_maps` off.
section-declined:
  clause: the cross-section of a floating road was not analysed
  when: A floating road, or the design for the mapped ones, says `section` is no.
taller-face:
  clause: the {soil} under some of the works is deeper than the side of the excavation that was checked
  when: A part has a row in `cuts.csv`, and its peat, as mapped or typed, is deeper than its tallest face.
face-not-checked:
  clause: the sides of some deep excavations were not checked
  when: A footprint or an excavated road has no row in `cuts.csv`, and a vertical face as deep as its peat would fall short.
founding-unknown:
  clause: an existing road may float on the {soil}, and was not checked as a floating road
  when: An existing or upgraded road crosses peat at least as deep as `floating_roads.float_from_m`.
typed-ground-differs:
  clause: some earthworks were checked on better ground than is mapped or given for their place
  when: An earthwork would not pass on the least depth, slope and road gradient that are mapped or given for its place, or is typed with clearly less.
crack-left-out:
  clause: the side of an excavation would do worse with a crack behind it full of water, which the engineer has ruled out
  when: The site gives `cuts.no_crack_reason`, and a face's band is the better for it.
pit-not-checked:
  clause: the sides of a borrow pit that holds spoil, and any bank that supports it, were not checked
  when: A spoil area is a borrow pit, and has no cross-section of its own.
road-gradient-not-given:
  clause: spoil above a road passes only if that road’s gradient is within the rule
  when: Spoil upslope of a road has no `road_gradient_deg`.
rests-on-judgement:
  clause: the result rests on the engineer’s judgement of a measurement
  when: Without the judgements the verdict, or the band of a part or a probe, would be worse, or a reservation would stand.
short-outside-study-area:
  clause: ground just outside the study area, and near the works, is under its limit
  when: A probe that the study area leaves out is within 150 m of the works, and falls short.
deeper-outside-study-area:
  clause: probes outside the study area point to deeper {soil} under some of the works
  when: With those probes, the depth under a part would be greater by more than 0.3 m.
off-footprint:
  clause: a part of the works is not where the layout draws it
  when: The warning `off-footprint` has not been accepted.
layout-in-doubt:
  clause: part of the layout was not understood, so some works may be missing or wrongly described
  when: A warning about an attribute or an entity of the roads or the footprints has not been accepted.
