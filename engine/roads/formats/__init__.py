"""A reader for each format of road file. Each gives `RoadData`."""
