# What is compared between two builds, by result file. `key` names a row. A column that a build lacks is empty there.

# `governing` is the factor that is shown with the band. `others` and `inputs` are told as what else changed.
# A factor is never rounded across its limit. For a table with no `limit` column, `limits` names the settings that give
# one, each with its value when it is unset. `governing_limit` is the one that is printed, if it always applies.
factors:
  fos:
    title: Infinite slope
    key: [id, survey]
    governing: governing
    others:
      undrained_1: undrained 1
      undrained_2: undrained 2
      drained_1: drained 1
      drained_2: drained 2
    inputs: {peat_depth_m: [depth, m], slope_deg: [slope, °], cu_kpa: [cᵤ, kPa]}
    limits: {analysis.acceptable_fos: 1.3, analysis.acceptable_fos_undrained: null}
  roads:
    title: Road line
    key: [road]
    governing: factor
    band: governing_band
    inputs: {chainage_m: [chainage, m]}
  cuts:
    title: Cut face
    key: [id]
    governing: governing
    others: {fos_moment: moment, fos_horizontal: horizontal, fos_cracked: with a crack}
    inputs: {face_height_m: [height, m], face_angle_deg: [angle, °], cu_kpa: [cᵤ, kPa]}
  floating_roads:
    title: Floating road
    key: [id]
    governing: governing
    others:
      sliding: sliding
      bearing: bearing
      extrusion: extrusion
      sliding_weak: sliding on a weak layer
      bearing_weak: bearing on a weak layer
      extrusion_weak: extrusion of a weak layer
    inputs: {peat_depth_m: [depth, m], slope_deg: [slope, °], load_kpa: [load, kPa], cu_kpa: [cᵤ, kPa]}
    limits: {floating_roads.acceptable_fos: null, floating_roads.acceptable_fos_weak: null}
    governing_limit: floating_roads.acceptable_fos
  spoil:
    title: Spoil
    key: [id]
    governing: fos
    others: {fos_detailed: detailed check}
    inputs: {placed_depth_m: [placed depth, m], allowed_depth_m: [allowed depth, m], cu_kpa: [cᵤ, kPa]}
  sections:
    title: Cross-section
    key: [id, method]
    governing: fos

# Each has `risk` and `rating`, with `_pre` and `_post`. With `whole`, a row that only one build has counts too.
ratings:
  risk_summary: {title: Highest risk, key: [id], whole: true}
  risk: {title: "Factor {}", key: [element, factor]}
  mechanisms: {title: "{}", key: [element, mechanism], whole: true}

# Any other value that a reader of the report would want to know had changed.
values:
  hazard: {key: [element], columns: {score: Hazard score, likelihood: Hazard likelihood}}
  elements:
    key: [id]
    columns: {watercourse_distance_m: Distance to a watercourse (m), flow_distance_m: Flow distance (m)}
  peat_balance: {key: [], columns: {capacity_m3: Room for spoil (m³)}}
