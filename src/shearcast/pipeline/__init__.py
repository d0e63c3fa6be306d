"""What `dvc repro` runs: the stages, the study folders that hold them, and their record in MLflow."""
