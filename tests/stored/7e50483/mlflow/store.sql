-- Rows of the store that release 7e50483 wrote for this model, with the study's folder replaced.
INSERT INTO experiments (experiment_id, name, artifact_location, lifecycle_stage, creation_time, last_update_time, workspace) VALUES
(1, 'prestressed', 'file:///former/study/mlartifacts/prestressed', 'active', 1798717911640, 1798717911640, 'default');
INSERT INTO experiment_tags (key, value, experiment_id) VALUES
('mlflow.note.content', 'XGBoost, eCPCI and FHWA on the UHPC beams, after Ross et al. (2024). Scores that start with unseen_ are on groups of tests that the model was not trained on: unseen_mean is test over prediction, and unseen_cov its scatter. Compare runs only where unseen_n is the same.', 1),
('mlflow.experimentKind', 'custom_model_development', 1),
('mlflow.sharedViewState.comparison', '{"searchFilter": "tags.current = ''true''", "orderByKey": "metrics.`unseen_cov`", "orderByAsc": true, "selectedColumns": ["metrics.`unseen_cov`", "metrics.`unseen_mean`", "metrics.`unseen_n`", "metrics.`unseen_r2`", "metrics.`paper_splits_r2`"], "runsExpanded": {}, "viewMaximized": false}', 1);
INSERT INTO runs (run_uuid, name, source_type, source_name, entry_point_name, user_id, status, start_time, end_time, source_version, lifecycle_stage, artifact_uri, experiment_id, deleted_time) VALUES
('8cb83baf690943eface0fcf998342fe1', 'xgboost', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798717258056, 1798717262581, '', 'active', 'file:///former/study/mlartifacts/prestressed/8cb83baf690943eface0fcf998342fe1/artifacts', 1, NULL),
('50ce7b7d792e4657a58b9e9d0f3f19de', 'trial 0', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798717258056, 1798717258127, '', 'active', 'file:///former/study/mlartifacts/prestressed/50ce7b7d792e4657a58b9e9d0f3f19de/artifacts', 1, NULL);
INSERT INTO tags (key, value, run_uuid) VALUES
('fingerprint', 'd7d37df2afdd7d205d908bcc7200dc3d2c159a88a469e3f2773fe7231136c083', '8cb83baf690943eface0fcf998342fe1'),
('current', 'true', '8cb83baf690943eface0fcf998342fe1'),
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', '8cb83baf690943eface0fcf998342fe1'),
('mlflow.source.type', 'LOCAL', '8cb83baf690943eface0fcf998342fe1'),
('mlflow.source.name', 'pipelines/train_xgboost.py', '8cb83baf690943eface0fcf998342fe1'),
('version', '0.3.0+406ff9e4d9d2', '8cb83baf690943eface0fcf998342fe1'),
('mlflow.runName', 'xgboost', '8cb83baf690943eface0fcf998342fe1'),
('mlflow.source.type', 'LOCAL', '50ce7b7d792e4657a58b9e9d0f3f19de'),
('mlflow.source.name', 'pipelines/train_xgboost.py', '50ce7b7d792e4657a58b9e9d0f3f19de'),
('version', '0.3.0+406ff9e4d9d2', '50ce7b7d792e4657a58b9e9d0f3f19de'),
('mlflow.parentRunId', '8cb83baf690943eface0fcf998342fe1', '50ce7b7d792e4657a58b9e9d0f3f19de'),
('mlflow.runName', 'trial 0', '50ce7b7d792e4657a58b9e9d0f3f19de');
INSERT INTO params (key, value, run_uuid) VALUES
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', '8cb83baf690943eface0fcf998342fe1');
INSERT INTO metrics (key, value, timestamp, run_uuid, step, is_nan) VALUES
('unseen_cov', 1.23660238426099544639e+00, 1798717912021, '8cb83baf690943eface0fcf998342fe1', 0, 0),
('unseen_mean', 1.43654677062645097507e+00, 1798717912021, '8cb83baf690943eface0fcf998342fe1', 0, 0);
INSERT INTO latest_metrics (key, value, timestamp, step, is_nan, run_uuid) VALUES
('unseen_cov', 1.23660238426099544639e+00, 1798717912021, 0, 0, '8cb83baf690943eface0fcf998342fe1'),
('unseen_mean', 1.43654677062645097507e+00, 1798717912021, 0, 0, '8cb83baf690943eface0fcf998342fe1');
INSERT INTO registered_models (name, creation_time, last_updated_time, description, workspace) VALUES
('xgboost', 1798717915519, 1798717915649, NULL, 'default');
INSERT INTO model_versions (name, version, creation_time, last_updated_time, description, user_id, current_stage, source, run_id, status, status_message, run_link, storage_location, workspace) VALUES
('xgboost', 1, 1798717915649, 1798717915649, NULL, NULL, 'None', 'file:///former/study/mlartifacts/prestressed/8cb83baf690943eface0fcf998342fe1/artifacts/model', '8cb83baf690943eface0fcf998342fe1', 'READY', NULL, NULL, 'file:///former/study/mlartifacts/prestressed/8cb83baf690943eface0fcf998342fe1/artifacts/model', 'default');
INSERT INTO registered_model_aliases (alias, version, name, workspace) VALUES
('best', 1, 'xgboost', 'default');
