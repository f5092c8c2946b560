"""The infinite slope at each probe and element: its inputs, its factors, and how they vary."""
