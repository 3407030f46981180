"""The wind climate of a site: rose, profiles, shear, turbulence, extremes, air density."""
