"""The room that a drawing has on a page of the report."""

MM_PER_INCH = 25.4
TEXT_WIDTH_MM = 170.0
TEXT_HEIGHT_MM = 225.0
"""The tallest figure that leaves room for its caption on a page."""
