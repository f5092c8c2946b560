"""How single values are written: dates, units, signatures and the entries of a worksheet."""
