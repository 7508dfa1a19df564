# Targets from a spreadsheet, on a finer process than the default.
job: dilute
stock: {name: glucose, concentration: 10 mM, molecular_weight: 180.16 g/mol}
buffer: water
targets: {file: plate.csv}
tolerance: 5%
technology: technology/fine.yaml
