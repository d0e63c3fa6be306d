-- Rows of the store that release 8e98faf wrote for this model, with the study's folder replaced.
INSERT INTO experiments (experiment_id, name, artifact_location, lifecycle_stage, creation_time, last_update_time, workspace) VALUES
(1, 'prestressed', 'file:///former/study/mlartifacts/prestressed', 'active', 1798717877727, 1798717877727, 'default');
INSERT INTO runs (run_uuid, name, source_type, source_name, entry_point_name, user_id, status, start_time, end_time, source_version, lifecycle_stage, artifact_uri, experiment_id, deleted_time) VALUES
('49825e2cbe424dae8c3aa4afd80b0ad7', 'xgboost', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798717877805, 1798717879450, '', 'active', 'file:///former/study/mlartifacts/prestressed/49825e2cbe424dae8c3aa4afd80b0ad7/artifacts', 1, NULL),
('4c46826cc111469ab101c679a98e7e05', 'trial 0', 'UNKNOWN', '', '', 'unknown', 'FINISHED', 1798717879356, 1798717879420, '', 'active', 'file:///former/study/mlartifacts/prestressed/4c46826cc111469ab101c679a98e7e05/artifacts', 1, NULL);
INSERT INTO tags (key, value, run_uuid) VALUES
('fingerprint', '0fbdc1b6dd06affcf072c6fc6c6161c1687251dc67c8f5a71a19a968b129f2c1', '49825e2cbe424dae8c3aa4afd80b0ad7'),
('current', 'true', '49825e2cbe424dae8c3aa4afd80b0ad7'),
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', '49825e2cbe424dae8c3aa4afd80b0ad7'),
('mlflow.runName', 'xgboost', '49825e2cbe424dae8c3aa4afd80b0ad7'),
('mlflow.parentRunId', '49825e2cbe424dae8c3aa4afd80b0ad7', '4c46826cc111469ab101c679a98e7e05'),
('mlflow.runName', 'trial 0', '4c46826cc111469ab101c679a98e7e05');
INSERT INTO params (key, value, run_uuid) VALUES
('dataset_digest', 'f9081d2613332dcfc83b8295a33123f61db9c88c2b61fb4038e02791e496c197', '49825e2cbe424dae8c3aa4afd80b0ad7');
INSERT INTO metrics (key, value, timestamp, run_uuid, step, is_nan) VALUES
('unseen_cov', 1.23660238426099544639e+00, 1798717877861, '49825e2cbe424dae8c3aa4afd80b0ad7', 0, 0),
('unseen_mean', 1.43654677062645097507e+00, 1798717877861, '49825e2cbe424dae8c3aa4afd80b0ad7', 0, 0);
INSERT INTO latest_metrics (key, value, timestamp, step, is_nan, run_uuid) VALUES
('unseen_cov', 1.23660238426099544639e+00, 1798717877861, 0, 0, '49825e2cbe424dae8c3aa4afd80b0ad7'),
('unseen_mean', 1.43654677062645097507e+00, 1798717877861, 0, 0, '49825e2cbe424dae8c3aa4afd80b0ad7');
INSERT INTO registered_models (name, creation_time, last_updated_time, description, workspace) VALUES
('xgboost', 1798717879532, 1798717879594, NULL, 'default');
INSERT INTO model_versions (name, version, creation_time, last_updated_time, description, user_id, current_stage, source, run_id, status, status_message, run_link, storage_location, workspace) VALUES
('xgboost', 1, 1798717879594, 1798717879594, NULL, NULL, 'None', 'file:///former/study/mlartifacts/prestressed/49825e2cbe424dae8c3aa4afd80b0ad7/artifacts/model', '49825e2cbe424dae8c3aa4afd80b0ad7', 'READY', NULL, NULL, 'file:///former/study/mlartifacts/prestressed/49825e2cbe424dae8c3aa4afd80b0ad7/artifacts/model', 'default');
INSERT INTO registered_model_aliases (alias, version, name, workspace) VALUES
('best', 1, 'xgboost', 'default');
