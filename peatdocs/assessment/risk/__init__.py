"""The risk registers, by element and by mechanism, and each part's rating in every scheme."""
