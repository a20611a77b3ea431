"""The ways in: the `tieline` command, and the bridge to Snakemake."""
