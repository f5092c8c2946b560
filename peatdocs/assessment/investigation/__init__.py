"""What the desk study, the ground investigation and the laboratory found."""
