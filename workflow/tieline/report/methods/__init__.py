"""The methods paragraph of a study. Each sentence follows from its settings, or from what its jobs did."""
