"""The steps that check what is dug or placed: each takes a table of earthworks, and gives its factors and bands.

- ``cuts`` checks the faces of excavations.
- ``floating_roads`` checks roads that are built on the peat. ``mapped_roads`` finds the worst places under those that
  are drawn, and ``road_checks`` works out the factors at one place.
- ``spoil`` checks the areas that store dug peat, by the rules in ``spoil_rules``. ``pits`` adds the sides of a borrow
  pit, and ``spoil_table`` makes the table for siting a repository.
- ``bunds`` checks the banks that hold spoil or water.

``with_soils`` has what they share. The formulas are in ``calc``.
"""
