# Snakemake reads these options on every run in this project.
# Its default scheduler solves an integer program for each job that it starts, which takes longer than most jobs.
scheduler: greedy
