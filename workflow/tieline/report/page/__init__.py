"""A study's report as one HTML file, and the index of all studies."""
