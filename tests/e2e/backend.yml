# The build backend of the Python package, for the tests on Debian 12, which has none.
name: mixsynth-backend
channels: [conda-forge, nodefaults]
dependencies: [python=3.11, scikit-build-core>=0.11]
