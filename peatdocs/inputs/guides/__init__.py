"""The manual's input reference and the starter site. Both are written from the declarations of the inputs."""
