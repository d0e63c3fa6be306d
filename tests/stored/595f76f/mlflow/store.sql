-- Rows of the store that release 595f76f wrote for this model, with the study's folder replaced.
INSERT INTO experiments (experiment_id, name, artifact_location, lifecycle_stage, creation_time, last_update_time, workspace) VALUES
(1, 'prestressed', 'file:///former/study/mlartifacts/prestressed', 'active', 1798717945956, 1798717945956, 'default');
INSERT INTO experiment_tags (key, value, experiment_id) VALUES
('mlflow.note.content', 'XGBoost, eCPCI and FHWA on the UHPC beams, after Ross et al. (2024). Scores that start with unseen_ are on groups of tests that the model was not trained on: unseen_mean is test over prediction, and unseen_cov its scatter. Rank by shared_cov, which is on the beams that the report compares; a model that does not cover those beams has none.', 1),
('mlflow.experimentKind', 'custom_model_development', 1),
('mlflow.sharedViewState.comparison', '{"searchFilter": "tags.current = ''true''", "orderByKey": "metrics.`unseen_cov`", "orderByAsc": true, "selectedColumns": ["metrics.`unseen_cov`", "metrics.`unseen_mean`", "metrics.`unseen_n`", "metrics.`unseen_r2`", "metrics.`paper_splits_r2`"], "runsExpanded": {}, "viewMaximized": false}', 1);
INSERT INTO runs (run_uuid, name, source_type, source_name, entry_point_name, user_id, status, start_time, end_time, source_version, lifecycle_stage, artifact_uri, experiment_id, deleted_time) VALUES
('e4cca6e4cdf24c639b7299f6b499758d', 'xgboost', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798716700683, 1798716727931, '', 'active', 'file:///former/study/mlartifacts/prestressed/e4cca6e4cdf24c639b7299f6b499758d/artifacts', 1, NULL),
('cbc92f1db7e14238911039792e0a7677', 'trial 0', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798716700683, 1798716700726, '', 'active', 'file:///former/study/mlartifacts/prestressed/cbc92f1db7e14238911039792e0a7677/artifacts', 1, NULL);
INSERT INTO tags (key, value, run_uuid) VALUES
('fingerprint', 'a144046a587b5e67aa5d8ccf89d568c71e441d7c420406db6d1c63a5dd80fe56', 'e4cca6e4cdf24c639b7299f6b499758d'),
('current', 'true', 'e4cca6e4cdf24c639b7299f6b499758d'),
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', 'e4cca6e4cdf24c639b7299f6b499758d'),
('mlflow.source.type', 'LOCAL', 'e4cca6e4cdf24c639b7299f6b499758d'),
('mlflow.source.name', 'pipelines/train_xgboost.py', 'e4cca6e4cdf24c639b7299f6b499758d'),
('version', '0.2.0+ae39cbad6526', 'e4cca6e4cdf24c639b7299f6b499758d'),
('mlflow.runName', 'xgboost', 'e4cca6e4cdf24c639b7299f6b499758d'),
('mlflow.source.type', 'LOCAL', 'cbc92f1db7e14238911039792e0a7677'),
('mlflow.source.name', 'pipelines/train_xgboost.py', 'cbc92f1db7e14238911039792e0a7677'),
('version', '0.2.0+ae39cbad6526', 'cbc92f1db7e14238911039792e0a7677'),
('mlflow.parentRunId', 'e4cca6e4cdf24c639b7299f6b499758d', 'cbc92f1db7e14238911039792e0a7677'),
('mlflow.runName', 'trial 0', 'cbc92f1db7e14238911039792e0a7677');
INSERT INTO params (key, value, run_uuid) VALUES
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', 'e4cca6e4cdf24c639b7299f6b499758d');
INSERT INTO metrics (key, value, timestamp, run_uuid, step, is_nan) VALUES
('unseen_cov', 7.55266881897857622618e-01, 1798717946354, 'e4cca6e4cdf24c639b7299f6b499758d', 0, 0),
('unseen_mean', 1.08181117705917362314e+00, 1798717946354, 'e4cca6e4cdf24c639b7299f6b499758d', 0, 0);
INSERT INTO latest_metrics (key, value, timestamp, step, is_nan, run_uuid) VALUES
('unseen_cov', 7.55266881897857622618e-01, 1798717946354, 0, 0, 'e4cca6e4cdf24c639b7299f6b499758d'),
('unseen_mean', 1.08181117705917362314e+00, 1798717946354, 0, 0, 'e4cca6e4cdf24c639b7299f6b499758d');
INSERT INTO registered_models (name, creation_time, last_updated_time, description, workspace) VALUES
('xgboost', 1798717949347, 1798717949490, NULL, 'default');
INSERT INTO model_versions (name, version, creation_time, last_updated_time, description, user_id, current_stage, source, run_id, status, status_message, run_link, storage_location, workspace) VALUES
('xgboost', 1, 1798717949490, 1798717949490, NULL, NULL, 'None', 'file:///former/study/mlartifacts/prestressed/e4cca6e4cdf24c639b7299f6b499758d/artifacts/model', 'e4cca6e4cdf24c639b7299f6b499758d', 'READY', NULL, NULL, 'file:///former/study/mlartifacts/prestressed/e4cca6e4cdf24c639b7299f6b499758d/artifacts/model', 'default');
INSERT INTO registered_model_aliases (alias, version, name, workspace) VALUES
('best', 1, 'xgboost', 'default');
