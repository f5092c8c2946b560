"""When and where work must stop: the rules, the rainfall triggers and the sensitive areas."""
