earthworks-incomplete:
  title: An excavation, road or storage area lacks a value
  meaning: >-
    With an empty depth, height, angle or slope, the row keeps its place in the results and is not assessed. With a depth
    that is only a lower bound, its factors are upper bounds.
cut-in-weak-slope:
  title: Sliding of the slope behind a face may govern
  meaning: >-
    Circles are a poor model of a long slide on the base of the peat. It is a warning if the undrained infinite slope
    behind the face is under the limit, and a note if the critical circle merely reaches the end of the ground modelled.
road-weak-layer:
  title: A floating road depends on there being no weak layer
  meaning: The road passes on the design strength, but not with the supposed weak layer at the base of the peat.
road-steep:
  title: A floating road is steeper than is preferred
  meaning: The road passes its checks, on a slope of at least `floating_roads.preferred_slope_deg`.
spoil-road-gradient:
  title: The road below stored peat has no gradient
  meaning: The depths allowed upslope of a road hold only where the road is nearly level. Give `road_gradient_deg`.
spoil-leans-on-road:
  title: Stored peat depends on the road for support
  meaning: The loaded slope above the road falls short of its limit by itself, so the road must act as a buttress.
bund-not-assessed:
  title: A bund cannot be analysed
  meaning: Its design in `bunds.csv` or its ground is not fully given, or it is lower than what it holds.
spoil-retained:
  title: A bund or a borrow pit is not checked
  meaning: The area is not assessed, though it counts towards capacity. Describe a bund in the table of bunds, and give a pit a section file with its own name.
