"""The Records view: what was found, against the forecast."""
