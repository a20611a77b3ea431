# The studies to run, by their file names in config/studies/. An empty list means all of them.
# For one run only: snakemake --cores 4 --config studies=hydrogen-coc
studies: []
