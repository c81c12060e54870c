"""The frozen values that the engine passes around, from a point to a whole project."""
