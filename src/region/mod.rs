//! Regions: the cells of a model inside some polygons.
