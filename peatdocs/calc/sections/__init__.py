"""The stability of a cross-section. It takes a ``model.Section``, and gives a ``slip.Slip`` or a ``collapse.Collapse``.

- ``limit_equilibrium`` has the methods of slices. A search (``critical``) scans trial surfaces (``_trials``), descends
  from the best (``_search``), and then moves their vertices (``_bends``, ``_refine``). Each batch of surfaces is cut
  into slices (``_slices``) and solved (``_equilibrium``).
- ``finite_elements`` has strength reduction. It makes a ``mesh``, builds it in stages (``_stages``), and weakens the
  soil until it collapses (``_reduction``).
- ``planar`` has the infinite slope, as a check on both.
- ``floating_road``, ``bund`` and ``hillside`` draw the sections that are generated.
"""
