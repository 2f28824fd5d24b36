//! Links between masts, by radio or by sight, and the stations that they join.
