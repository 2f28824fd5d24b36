"""The tool for drawing a line on the map, and the dock that shows its profile."""
