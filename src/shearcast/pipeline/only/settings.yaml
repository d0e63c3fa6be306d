# A study of your tables alone. For the other databases and papers, set this to false and run `shearcast upgrade`.
only: true

ingest:
  # Your tests. `shearcast add FILE` copies a table into the study and lists it here; see docs/data.md.
  tables: {}

# Each entry is trained as by `shearcast train`, on all the tables above unless it names one; see docs/train.md:
#   train:
#     mine: {input: RCA, learners: [power_law, xgboost], tune: 20}
#     cracking: {table: my_lab, target: V_cr_kN}
train:
  mine:
    input: [] # further columns of yours to learn from
    tune: 0 # trials of Optuna for each learner in each fold

# Where MLflow's runs go; see docs/mlflow.md.
tracking:
  uri: null # or a server's address; MLFLOW_TRACKING_URI wins over it
  study: shearcast # keeps this study apart from others on that server
