"""Drawings of the ground and the works: logs, cross-sections and the diagrams of each method."""
