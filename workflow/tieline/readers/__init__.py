"""The tables of a study, each read into checked records."""
