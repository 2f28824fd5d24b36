"""The tool for drawing on the map, and the dock that shows the plan for what was drawn."""
