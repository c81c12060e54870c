"""A reader for each file format. Each gives grids of cells."""
