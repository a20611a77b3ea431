# The locked environment, for conda users: `conda env create --file envs/tieline.yaml`, then `pip install --no-deps .`
name: tieline
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --requirement requirements.lock
