"""Photos and certificates, kept with studies, their entries, and calibrations."""
