"""Ross et al. (2024): XGBoost, eCPCI and FHWA on UHPC girders."""
