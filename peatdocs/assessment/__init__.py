"""The second stage. It takes a ``Site``, applies ``calc`` to it and gives one immutable ``Assessment``.

Each method has a step: a module with ``assess(work)``, which returns its ``Result``. ``methods/`` declares them.
"""
