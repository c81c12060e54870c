"""What every layer stands on: errors, units, limits, languages, safe writing, progress and compiling."""
